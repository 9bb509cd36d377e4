"""Pictures of networks, trees and the auxiliary graph.

`views` decides what to show, `scene` describes it, `frame` measures it and `painting` draws it.
"""

from .notebook import result_html
from .picture import Picture
from .views import draw

__all__ = ["Picture", "draw", "result_html"]
