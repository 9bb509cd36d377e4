"""How large an instance may be made. Each limit is checked before the memory is spent."""

from ..errors import InputError

MAX_NODES = MAX_LINKS = 200_000
MAX_OFFERS = 5_000_000


def require_size(links: int, offers: int) -> None:
    """Refuse too many links, or too many pairs of a link and a wavelength."""
    if links > MAX_LINKS or offers > MAX_OFFERS:
        raise InputError(
            f"these options need {links:,} links and {offers:,} pairs of a link and a wavelength; "
            f"the generators' limits are {MAX_LINKS:,} and {MAX_OFFERS:,}"
        )
