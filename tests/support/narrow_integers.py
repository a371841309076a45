"""Run KinSyn as numpy 1 does on Windows, where the default integer has 32 bits and only indices have 64.

After `install`, KinSyn's modules are compiled with each operator and each call of numpy passing through here. An
integer result keeps 64 bits only where it would there: if it holds indices, if that type was named, or if it was made
from such an array. Anything else wraps round to 32 bits, and `overflows` tells where that changed a value.
"""

import ast
import operator
import sys
from functools import partial
from importlib.machinery import PathFinder, SourceFileLoader

import numpy as np

overflows = set()

_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.MatMult: "matmul",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
    ast.BitAnd: "and_",
}
_INDICES = {"argmax", "argmin", "argpartition", "argsort", "argwhere", "lexsort", "flatnonzero", "nonzero"}
_INDICES |= {"bincount", "count_nonzero", "digitize", "searchsorted", "tril_indices", "triu_indices", "unravel_index"}
_LIKE_THE_FIRST = {"delete", "insert", "repeat", "take", "take_along_axis", "tile"}  # the rest only say where


def install():
    """Call this before KinSyn is imported."""
    assert "freecad_kinsyn" not in sys.modules
    sys.meta_path.insert(0, _Finder)


def run(source):
    """Return the value of an expression, as KinSyn's would be worked out."""
    return eval(compile(_rewritten(ast.parse(source, mode="eval")), "<expression>", "eval"), {"np": np, **_HOOKS})


def _is_wide(value):
    if isinstance(value, (list, tuple)):
        return any(map(_is_wide, value))
    if isinstance(value, (np.ndarray, np.generic)):
        return value.dtype == np.int64
    return value is np.int64 or (isinstance(value, int) and not -(2**31) <= value < 2**31)


def _narrowed(value):
    if type(value) in (list, tuple):
        return type(value)(map(_narrowed, value))
    if not isinstance(value, (np.ndarray, np.generic)) or value.dtype != np.int64:
        return value
    narrow = value.astype(np.int32)
    if (narrow != value).any():
        frame = sys._getframe()
        while frame.f_globals is globals():
            frame = frame.f_back
        overflows.add(f"{frame.f_code.co_filename}:{frame.f_lineno}")
    return narrow


def _operate(name, left, right):
    operands = left, right
    kinds = [each.dtype for each in operands if isinstance(each, (np.ndarray, np.generic))]
    if not kinds or not all(kind in (np.int32, np.int64, np.bool_) for kind in kinds):
        return getattr(operator, name)(left, right)
    if np.ndim(left) or np.ndim(right):  # beside an array, a scalar counts by its value and not by its type
        operands = [each if np.ndim(each) else np.asarray(each).item() for each in operands]
    left, right = (each.astype(np.int64) if getattr(each, "dtype", "") == "i4" else each for each in (left, right))
    result = getattr(operator, name)(left, right)
    return result if _is_wide(operands) else _narrowed(result)


def _callee(function):
    owner = getattr(function, "__self__", None)
    home = type(function if isinstance(function, np.ufunc) else owner).__module__, getattr(function, "__module__", "")
    if isinstance(function, type) or not any(str(each).startswith("numpy") for each in home):
        return function
    return partial(_call, function, [owner] if isinstance(owner, (np.ndarray, np.generic)) else [])


def _call(function, owners, *arguments, **keywords):
    result, name = function(*arguments, **keywords), function.__name__
    given = [*owners, *arguments, *keywords.values()]
    if name in _INDICES or (name == "where" and len(given) == 1):
        return result
    sources = given[:1] if name in _LIKE_THE_FIRST else given[1:] if name in ("full", "astype") else given
    if _is_wide(sources) and not any(each is int for each in given) and name != "indices":
        return result
    return (_narrowed(result[0]), *result[1:]) if name == "unique" and type(result) is tuple else _narrowed(result)


_HOOKS = {"_operate_": _operate, "_callee_": _callee}


class _Rewriter(ast.NodeTransformer):
    def visit_BinOp(self, node):
        self.generic_visit(node)
        if name := _OPERATORS.get(type(node.op)):
            return ast.copy_location(_hook("_operate_", ast.Constant(name), node.left, node.right), node)
        return node

    def visit_Call(self, node):
        self.generic_visit(node)
        node.func = _hook("_callee_", node.func)
        return node


def _hook(name, *arguments):
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


def _rewritten(tree):
    return ast.fix_missing_locations(_Rewriter().visit(tree))


class _Loader(SourceFileLoader):
    def get_code(self, name):
        """Neither read nor write cached bytecode."""
        return compile(_rewritten(ast.parse(self.get_data(self.path))), self.path, "exec", dont_inherit=True)

    def exec_module(self, module):
        vars(module).update(_HOOKS)
        super().exec_module(module)


class _Finder:
    @staticmethod
    def find_spec(name, path, target=None):
        if name.partition(".")[0] != "freecad_kinsyn":
            return None
        if spec := PathFinder.find_spec(name, path):
            spec.loader = _Loader(name, spec.origin)
        return spec
