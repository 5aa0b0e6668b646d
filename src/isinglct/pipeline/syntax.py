"""This module reduces a Python file to what it does, in a form that is the same in every version of Python.

Comments, docstrings and type annotations are left out, and so are the imports that only annotations use.
"""

import ast
from collections.abc import Iterator

# A dotted name, and its number of leading dots.
ImportedName = tuple[str, int]

_DYNAMIC_IMPORTS = ("import_module", "__import__")
# These annotations decide whether a dataclass has the field at all.
_MEANINGFUL_ANNOTATIONS = {"ClassVar", "InitVar", "KW_ONLY"}


def working_tree(source: bytes, name: str) -> ast.Module:
    """Parse a file, and return its syntax tree without what only a type checker reads."""
    tree = ast.parse(source, name)
    names_before = _names_used(tree)
    _WithoutAnnotations().visit(tree)
    _WithoutImports(names_before - _names_used(tree)).visit(tree)
    return tree


def outline(node: object) -> object:
    """Return a syntax tree as nested lists. Unlike `ast.dump`, it is the same in every version of Python."""
    if isinstance(node, ast.Constant):
        return ["Constant", repr(node.value)]
    if isinstance(node, ast.JoinedStr):
        # Some versions pad an f-string with empty pieces.
        pieces = [piece for piece in node.values if getattr(piece, "value", None) != ""]
        return ["f", *map(outline, pieces)]
    if isinstance(node, list):
        return [outline(item) for item in node if not _is_docstring(item)]
    if isinstance(node, ast.AST):
        # A later Python adds fields, which are empty or zero in code that an earlier one can run.
        fields = [[name, outline(value)] for name, value in ast.iter_fields(node) if value]
        return [type(node).__name__, *(field for field in fields if field[1] != [])]
    return repr(node)


def imported_names(tree: ast.Module) -> Iterator[ImportedName]:
    """Yield every name that a file imports. An import that is computed may reach all of isinglct."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield alias.name, 0
                # `import a.b` also hands over `a`.
                yield alias.name.split(".")[0], 0
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                yield f"{node.module}.{alias.name}" if node.module else alias.name, node.level
        elif _is_dynamic_import(node):
            yield "isinglct", 0


def _is_dynamic_import(node: ast.AST) -> bool:
    if isinstance(node, ast.Name):
        return node.id in _DYNAMIC_IMPORTS
    return isinstance(node, ast.Attribute) and node.attr in _DYNAMIC_IMPORTS


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _names_used(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


class _WithoutAnnotations(ast.NodeTransformer):
    def visit_arg(self, node: ast.arg) -> ast.AST:
        node.annotation = None
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        """Keep which names are annotated, since those are the fields of a dataclass or a named tuple."""
        for statement in node.body:
            if not isinstance(statement, ast.AnnAssign):
                self.visit(statement)
            elif not _names_used(statement.annotation) & _MEANINGFUL_ANNOTATIONS:
                statement.annotation = ast.Constant(None)
        return node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        return ast.Assign([node.target], node.value, lineno=0) if node.value else None

    def visit_If(self, node: ast.If) -> ast.AST | None:
        is_for_type_checkers = isinstance(node.test, ast.Name) and node.test.id == "TYPE_CHECKING"
        if is_for_type_checkers and not node.orelse:
            return None
        return self.generic_visit(node)


class _WithoutImports(ast.NodeTransformer):
    def __init__(self, unused: set[str]) -> None:
        self._unused = unused

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> ast.AST | None:
        node.names = [alias for alias in node.names if (alias.asname or alias.name) not in self._unused]
        return node if node.names else None

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        return None if node.module == "__future__" else self.visit_Import(node)
