"""Only for pickles: those of the release 8f729b3 look for `Verdict` here."""

from .checking.findings import Verdict as Verdict
