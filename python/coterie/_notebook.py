"""A result as HTML, with inline styles and no script, so that every notebook viewer shows it."""

import json
from collections.abc import Mapping
from html import escape
from typing import Any

from ._engine import METHODS, PALETTE

# A larger picture would take seconds to lay out, and megabytes of the notebook.
MAX_DRAWN_NODES = 20_000
_MAX_CARDS = 30
_MAX_FACTS = 3


def html(report: Mapping[str, Any], notes: list[str], picture: str | None) -> str:
    communities = report["communities"]
    cards = [_card(number, each) for number, each in enumerate(communities[:_MAX_CARDS], 1)]
    if len(communities) > _MAX_CARDS:
        cards.append(_line(f"And {len(communities) - _MAX_CARDS:,} smaller communities."))
    if report["unassigned"]:
        cards.append(_line(f"In no community: {_counted(len(report['unassigned']), 'node')}."))
    picture = picture or _line(
        'This network is too large to draw here. Use save("work.coterie"), and open that in the page.'
    )
    folded_notes = f"<details><summary>Notes</summary>{''.join(map(_line, notes))}</details>"
    # These classes keep MathJax from taking the user's dollar signs for formulas.
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="font-family:sans-serif;line-height:1.4">'
        f"{_heading(report)}"
        '<div style="display:flex;flex-wrap:wrap;gap:16px;margin:8px 0">'
        f'<div style="flex:3 1 320px;max-width:600px">{picture}</div>'
        f'<div style="flex:2 1 240px;max-height:600px;overflow:auto">{"".join(cards)}</div>'
        f"</div>{folded_notes if notes else ''}</div>"
    )


def _heading(report: Mapping[str, Any]) -> str:
    title = next(each["title"] for each in json.loads(METHODS) if each["id"] == report["method"])
    count = _counted(len(report["communities"]), "community", "communities")
    sentences = [report[key] for key in ("summary", "warning") if key in report]
    sentences += [doubt["message"] for doubt in report.get("doubts", [])]
    return f"<b>{count}</b> by {title}, with seed {report['seed']}" + "".join(map(_line, sentences))


def _card(number: int, community: Mapping[str, Any]) -> str:
    palette = json.loads(PALETTE)
    lines = [fact["fact"] for fact in community["attributes"][:_MAX_FACTS]]
    if community["central"]:
        lines.append("Central: " + ", ".join(member["name"] for member in community["central"]))
    return (
        f'<div style="border-left:6px solid {palette[(number - 1) % len(palette)]};'
        'padding:2px 10px;margin-bottom:10px">'
        f"<b>{number}. {escape(community['label'])}</b> "
        f"({_counted(len(community['members']), 'member')}){''.join(map(_line, lines))}</div>"
    )


def _line(text: str) -> str:
    return f"<div>{escape(text)}</div>"


def _counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
