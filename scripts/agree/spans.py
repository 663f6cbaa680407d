"""Reads a JSON list of paths, and prints the calls, attributes and binary operations of each file that parses."""
import ast
import json
import re
import sys

SORTS = {ast.Call: "call", ast.Attribute: "member", ast.BinOp: "binary"}


def spans_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        text = file.read()
    tree = ast.parse(text)
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|$)", text)
    units = lambda part: len(part.encode("utf-16-le")) // 2
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + units(line))
    offset = lambda line, column: starts[line - 1] + units(lines[line - 1].encode()[:column].decode(errors="ignore"))
    span = lambda node: {"start": offset(node.lineno, node.col_offset), "end": offset(node.end_lineno, node.end_col_offset)}
    spans, excused = [], []
    pending = [tree]
    while pending:
        node = pending.pop()
        # Before 3.12 the places within an f-string are not reliable. A `case` has patterns, and not expressions.
        if (isinstance(node, ast.JoinedStr) and sys.version_info < (3, 12)) or isinstance(node, ast.pattern):
            excused.append(span(node))
            continue
        if type(node) in SORTS:
            spans.append("{} {start}-{end}".format(SORTS[type(node)], **span(node)))
        pending.extend(ast.iter_child_nodes(node))
    return {"spans": spans, "excused": excused}


found = {}
for path in json.load(sys.stdin):
    try:
        found[path] = spans_of(path)
    except (SyntaxError, UnicodeDecodeError, ValueError):
        pass
print(json.dumps(found))
