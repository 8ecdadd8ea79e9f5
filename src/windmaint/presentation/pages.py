"""A result as HTML, for Jupyter and for a page to send on. Users' names stay text in both."""

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import TypeAlias

import pandas as pd

from windmaint.presentation.headings import heading

_STYLE = """
body { max-width: 60rem; margin: auto; padding: 1rem; font: 16px/1.5 system-ui, sans-serif;
  color: #1c1c1c; background: white; overflow-wrap: break-word; }
table { border-collapse: collapse; font-size: 0.9rem; }
th, td { padding: 0.3rem 0.6rem; border-bottom: 1px solid #ddd; text-align: left; }
figure { margin: 1rem 0; break-inside: avoid; }
figcaption { color: #595959; font-size: 0.9rem; }
@media print { div { overflow: visible !important; } table { font-size: 0.7rem; } }
"""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str


#: Text is a paragraph, and a list of texts is a bulleted list.
Block: TypeAlias = Heading | Picture | pd.DataFrame | list[str] | str


def fragment(blocks: Iterable[Block], most_rows: int | None = None) -> str:
    """HTML for ``_repr_html_``, with tables cut to `most_rows`.

    >>> fragment(["T1 <b>"])
    '<div class="tex2jax_ignore mathjax_ignore"><p>T1 &lt;b&gt;</p></div>'
    """
    body = "\n".join(_html(block, most_rows) for block in blocks)
    # The classes keep Jupyter from reading $...$ in a name as maths.
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def document(title: str, blocks: Iterable[Block]) -> bytes:
    """One page that needs no other file, no script and no network."""
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title><style>{_STYLE}</style>'
    )
    body = f"<h1>{escape(title)}</h1>\n{fragment(blocks)}"
    return (
        f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{body}</body></html>\n'.encode()
    )


def _html(block: Block, most_rows: int | None) -> str:
    if isinstance(block, Heading):
        return f"<h2>{escape(block.text)}</h2>"
    if isinstance(block, Picture):
        source, caption = b64encode(block.png).decode(), escape(block.caption)
        image = f'<img src="data:image/png;base64,{source}" alt="{caption}" style="max-width:100%">'
        return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
    if isinstance(block, pd.DataFrame):
        readable = block.where(block.notna(), float("nan")).rename(columns=heading)
        table = readable.to_html(
            index=False, na_rep="", border=0, float_format=_number, max_rows=most_rows
        )
        return f'<div style="overflow-x:auto">{table}</div>'
    if isinstance(block, list):
        return "<ul>" + "".join(f"<li>{escape(item)}</li>" for item in block) + "</ul>"
    return f"<p>{escape(block)}</p>"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.4g}"
