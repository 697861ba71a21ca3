"""Decorators for numba kernels. All release the GIL and are cached on disk."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numba.experimental.function_type  # It lets a kernel take a `callback`.
from numba.core import serialize, sigutils
from numba.core.caching import NullCache
from numba.core.ccallback import CFunc
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from windplanner.energy.kernel_cache import announce_compiling, keep_kernel, kernel_name, read_kernel, turn_to_compile

Function = TypeVar("Function", bound=Callable[..., Any])

# Enough freedom for vector instructions, without assuming that infinities never occur.
_FAST_MATH = {"arcp", "contract", "nsz", "reassoc"}
_ARITHMETIC = {"error_model": "numpy", "fastmath": _FAST_MATH}

unsigned = cast(Callable[[float], int], numba.uint64)
"""As an index, this spares numba's test for negative numbers, which halves the speed of a tight loop."""


class _Cache(NullCache):  # type: ignore[misc]
    """Finds a kernel by its sources alone. numba's own cache ties it to a path, a program and one processor."""

    def __init__(self, function: Callable[..., Any]) -> None:
        assert function.__closure__ is None, "a closure's values would not be in its name"
        self._function = function

    def _name(self, signature: Any) -> str:
        arguments, _ = sigutils.normalize_signature(signature)
        return kernel_name(self._function.__module__, self._function.__name__, str(tuple(arguments)))

    def in_turn(self, load_or_compile: Callable[[Any], Any], signature: Any) -> Any:
        with global_compiler_lock, turn_to_compile(self._name(signature)):
            return load_or_compile(signature)

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)  # numba's `context.refresh` would also import all that only compiling needs.
        if content := read_kernel(self._name(signature)):
            with suppress(Exception):  # A damaged file can raise any, and is compiled anew.
                return CompileResult._rebuild(context, *pickle.loads(content))
        announce_compiling()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        assert not result.library.has_dynamic_globals, "an address in this process cannot be kept"
        keep_kernel(self._name(signature), serialize.dumps(result._reduce()))


def _cached(function: Function, **options: Any) -> Function:
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **_ARITHMETIC, **options)(function)
    compiled._cache = cache = _Cache(function)
    compiled.compile = partial(cache.in_turn, compiled.compile)
    return cast(Function, compiled)


def allocating_kernel(function: Function) -> Function:
    """A kernel that may make arrays."""
    return _cached(function)


def kernel(function: Function) -> Function:
    """A kernel that makes no arrays, and so is spared the counting of references to them."""
    return _cached(function, _nrt=False)


def helper(function: Function) -> Function:
    """A small part of a kernel, compiled into its caller. Only kernels may call it."""
    options = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**_ARITHMETIC, **options)(function))


def callback(signature: Any) -> Callable[[Function], Function]:
    """A function to hand to a kernel. With a fixed signature it is a plain pointer, and both are cached."""

    def compiled(function: Function) -> Function:
        pointer: Any = CFunc(function, sigutils.normalize_signature(signature), {}, _ARITHMETIC | {"_nrt": False})
        pointer._cache = cache = _Cache(function)
        cache.in_turn(lambda _: pointer.compile(), signature)
        return cast(Function, pointer)

    return compiled


def by_first_argument(kernels: dict[type, Callable[..., Any]]) -> Callable[..., Any]:
    """One name for kernels that take different named tuples. Inside a kernel, the choice is made as it compiles."""

    def chosen(first: Any, *others: Any) -> Any:
        return kernels[type(first)](first, *others)

    # numba's `overload` would say this more briefly, but compiles a second copy of the kernel for each call.
    class Typing(AbstractTemplate):  # type: ignore[misc]
        key = chosen

        def generic(self, arguments: Any, keywords: Any) -> Any:
            fitting = numba.typeof(kernels[arguments[0].instance_class])
            return self.context.resolve_function_type(fitting, arguments, keywords)

    infer_global(chosen, numba.types.Function(Typing))

    @lower_builtin(chosen, numba.types.VarArg(numba.types.Any))  # type: ignore[untyped-decorator]
    def _(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        fitting = numba.typeof(kernels[signature.args[0].instance_class])
        return context.get_function(fitting, signature)(builder, values)

    return chosen
