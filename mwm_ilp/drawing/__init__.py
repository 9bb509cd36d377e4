"""Pictures of networks, trees and the auxiliary graph. They take results, and solve nothing.

`composing` turns results into a `scene` each, `frame` measures those and `painting` draws them.
`page` shows the same in a browser.
"""
