"""Writes the mutants of a Rust file into it, each behind a switch. See `mutants.py`.

The changes are those of `cargo mutants` to operators, guards and returned values. Added to them are the slips that
matter in a proof: a check left out, a strict inequality made weak, and the wrong end of an interval.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

OPERATORS = {
    "==": "!=", "!=": "==", "&&": "||", "||": "&&", "<": "== > <=", ">": "== < >=", "<=": ">", ">=": "<",
    "+": "- *", "-": "+ /", "*": "+ /", "/": "% *", "%": "/ +", "<<": ">>", ">>": "<<", "&": "| ^", "|": "& ^",
    "^": "| &", "+=": "-= *=", "-=": "+= /=", "*=": "+= /=", "/=": "%= *=", "&=": "|=", "|=": "&=",
    "<<=": ">>=", ">>=": "<<=",
}  # fmt: skip
METHODS = {
    "lt": "le", "gt": "ge", "is_lt": "is_le", "is_gt": "is_ge", "and": "or",
    "all": "any", "any": "all", "min": "max", "max": "min", "lower": "upper", "upper": "lower", "lo": "hi", "hi": "lo",
    "floor": "ceil", "ceil": "floor", "next_up": "next_down", "next_down": "next_up", "is_some_and": "is_none_or",
}  # fmt: skip
RETURNED = {
    r"bool": ["true", "false"],
    r"Truth": ["Truth::True", "Truth::False"],
    r"Option<bool>": ["Some(true)", "Some(false)"],
    r"Option<.*": ["None"],
    r"Option<\(\)>": ["Some(())"],
    r"Result<\(\).*": ["Ok(())"],
    r"Result<bool.*": ["Ok(true)", "Ok(false)"],
    r"(Option<)Vec<.*": ["Some(vec![])"],
    r"Result<Vec<.*": ["Ok(vec![])"],
    r"Vec<.*": ["vec![]"],
    r"[ui](8|32|64|size)": ["0", "1"],
    r"f64": ["0.0", "1.0", "-1.0"],
    r"\(\)": ["()"],
    r"Self|Rational": ["Default::default()"],
}


@dataclass(frozen=True)
class Mutant:
    number: int
    file: str
    line: int
    change: str
    key: str
    """Names it across edits elsewhere in the file."""
    node: int
    replacement: str


def text(node: Node | None) -> str:
    return node.text.decode() if node and node.text else ""


def field(node: Node, name: str) -> str:
    return text(node.child_by_field_name(name))


def changes(node: Node) -> Iterator[tuple[str, str]]:
    """Each change to this expression or block, in words and as code."""
    parent, kind = node.parent, node.type
    if parent is None:
        return
    if kind in ("binary_expression", "compound_assignment_expr"):
        for other in OPERATORS.get(field(node, "operator"), "").split():
            left = field(node, "left") if kind != "binary_expression" else f"({field(node, 'left')})"
            yield f"{field(node, 'operator')} to {other}", f"{left} {other} ({field(node, 'right')})"
    if kind == "unary_expression" and text(node)[0] in "!-":
        yield f"drop {text(node)[0]}", text(node)[1:]
    if kind == "call_expression" and (called := node.child_by_field_name("function")):
        method = field(called, "field")
        if other := METHODS.get(method, ""):
            yield f"{method} to {other}", f"{field(called, 'value')}.{other}{field(node, 'arguments')}"
        if opposite := {"is_positive": "is_negative", "is_negative": "is_positive"}.get(method, ""):
            yield f"{method} or zero", f"!{field(called, 'value')}.{opposite}()"
        if method == "proved":
            yield "proved to true", "true"
        if method == "abs":
            yield "drop abs", f"{field(called, 'value')}.clone()"
    if kind == "try_expression" and parent.type == "expression_statement":
        yield "drop the check", "()"
    if parent.type == "match_pattern" and node == parent.child_by_field_name("condition"):
        yield from ((f"guard to {value}", value) for value in ("true", "false"))
    if parent.type == "if_expression" and node == parent.child_by_field_name("condition") and "let" not in kind:
        yield "condition to false", "false"
    if parent.type == "function_item" and kind == "block":
        returned = field(parent, "return_type") or "()"
        for pattern, values in RETURNED.items():
            if re.fullmatch(pattern, returned):
                yield from ((f"return {value}", value) for value in values)


def is_fixed(node: Node) -> bool:
    """Constants cannot hold a switch, and tests need none."""
    is_test = node.prev_named_sibling is not None and text(node.prev_named_sibling) == "#[cfg(test)]"
    is_const_fn = node.type == "function_item" and "const fn" in text(node).split("(")[0]
    return is_test or is_const_fn or node.type in ("const_item", "static_item", "array_type", "type_arguments")


class Source:
    def __init__(self, root: Path, path: Path) -> None:
        self.name = str(path.relative_to(root))
        # Inlining every switch would make the build many times slower.
        self.content = re.sub(rb"#\[inline.*\]", b"", path.read_bytes())
        self.tree = Parser(Language(tree_sitter_rust.language())).parse(self.content)

    def nodes(self, node: Node) -> Iterator[Node]:
        yield node
        for child in node.named_children:
            if not is_fixed(child):
                yield from self.nodes(child)

    def mutants(self, first_number: int) -> list[Mutant]:
        found: list[Mutant] = []
        seen: Counter[str] = Counter()
        for node in self.nodes(self.tree.root_node):
            for words, code in changes(node):
                shown = field(node.parent, "name") if node.parent and node.type == "block" else text(node)
                change = f"{words} in `{' '.join(shown.split())[:70]}`"
                seen[change] += 1
                key, line = f"{self.name} {change} {seen[change]}", self.content.count(b"\n", 0, node.start_byte) + 1
                found.append(Mutant(first_number + len(found), self.name, line, change, key, node.id, code))
        return found

    def with_switches(self, mutants: list[Mutant]) -> bytes:
        own: dict[int, list[Mutant]] = {}
        for mutant in mutants:
            if mutant.file == self.name:
                own.setdefault(mutant.node, []).append(mutant)

        def written(node: Node) -> bytes:
            result, place = b"", node.start_byte
            for child in node.children:
                result += self.content[place : child.start_byte] + written(child)
                place = child.end_byte
            result += self.content[place : node.end_byte]
            if node.id not in own:
                return result
            # The true code comes first, so that it sets the type and the compiler blames a mutant that differs.
            tests = "".join(f"else if crate::mutant::on({m.number}) {{ {m.number} }} " for m in own[node.id])
            arms = "".join(f"/*<{m.number}*/ {m.number} => {{ {m.replacement} }} /*>*/" for m in own[node.id])
            head = f"match {tests.removeprefix('else ')} else {{ -1_i32 }} {{ -1 => {{ ".encode()
            switch = head + result + f" }} {arms} _ => unreachable!() }}".encode()
            return b"{ " + switch + b" }" if node.type == "block" else b"(" + switch + b")"

        return written(self.tree.root_node)

    @staticmethod
    def mutant_at(content: bytes, place: int) -> int | None:
        start = content.rfind(b"/*<", 0, place)
        if start < 0 or content.find(b"/*>*/", start) < place:
            return None
        return int(content[start + 3 : content.index(b"*/", start)])

    @staticmethod
    def switch_before(content: bytes, place: int) -> int | None:
        numbers = re.findall(rb"mutant::on\((\d+)\)", content[:place])
        return int(numbers[-1]) if numbers else None
