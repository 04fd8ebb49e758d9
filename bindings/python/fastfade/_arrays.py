"""Questions whose numbers are arrays. Each is asked at every point, and the answers are stacked as NumPy would."""
from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any, TypeVar, cast

import numpy as np
import numpy.typing as npt

from ._estimate import Estimate
from ._flags import TABLES, Flags
from ._results import Answer, Design, Result

Function = TypeVar("Function", bound=Callable[..., Any])
Question = TypeVar("Question", bound=Callable[..., Result])

# The value of each of these is a list in itself, or is no part of the question.
_WHOLE_VALUES = {"start", "local_mean_db", "branch_gains_db", "wrt", "cost", "bounds", "threads", *TABLES}


def broadcasting(rows_of: str | None = None) -> Callable[[Question], Question]:
    """Lets a question's numbers be arrays, but for the keyword whose values are its rows. Its signature lists every flag."""

    def decorate(question: Question) -> Question:
        @functools.wraps(question)
        def ask(**keywords: Any) -> Result:
            arrays = {name: _array(name, value) for name, value in keywords.items() if name != rows_of and _is_array(name, value)}
            if not arrays:
                return question(**keywords)
            shape = _common_shape(arrays)
            spread = {name: np.broadcast_to(values, shape) for name, values in arrays.items()}
            answers = [_answer(question, keywords, spread, index) for index in np.ndindex(shape)]
            return replace(_stacked(answers, shape), swept=spread)

        return listing_flags(cast(Question, ask))

    return decorate


def listing_flags(function: Function) -> Function:
    """Gives a function a signature that lists every flag, for help() and for completion in a notebook."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    flags = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in Flags.__annotations__]
    setattr(function, "__signature__", signature.replace(parameters=[*own, *flags, rest]))
    return function


def _is_array(name: str, value: object) -> bool:
    """An Estimate is a tuple, and stands for its value. An array of objects comes from an answer's problem."""
    if name in _WHOLE_VALUES:
        return getattr(value, "dtype", None) == object
    value = value.value if isinstance(value, Estimate) else value
    return isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0


def _array(name: str, value: Any) -> npt.NDArray[Any]:
    try:
        values = np.asarray(value.value if isinstance(value, Estimate) else value)
    except ValueError:
        raise ValueError(f"{name}: Its lists must have one length.") from None
    if values.dtype.kind not in "fiuO" or values.size == 0:
        raise ValueError(f"{name}: An array must hold numbers, and at least one. For several words, write a loop.")
    return values


def _common_shape(arrays: dict[str, npt.NDArray[Any]]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {values.shape}" for name, values in arrays.items())
        raise ValueError(f"These arrays do not broadcast: {shapes}. For every combination, give one as x[:, None].") from None


def _answer(
    question: Callable[..., Result], keywords: dict[str, Any], spread: dict[str, Any], index: tuple[int, ...]
) -> Result:
    point = {name: values[index] for name, values in spread.items()}
    try:
        return question(**(keywords | point))
    except ValueError as refusal:
        raise ValueError(f"{refusal} That is at {', '.join(f'{name}={value}' for name, value in point.items())}.") from None


def _objects(values: list[Any], shape: tuple[int, ...]) -> npt.NDArray[Any]:
    """One entry for each point, whatever each is."""
    array = np.empty(len(values), object)
    for place, value in enumerate(values):
        array[place] = value
    return array.reshape(shape)


def _joined_problems(problems: list[dict[str, Any]], shape: tuple[int, ...]) -> dict[str, Any]:
    """What all the points share stays as it is. A point that lacks a keyword has None there, which stands for its default."""
    joined: dict[str, Any] = {}
    for name in dict.fromkeys(name for problem in problems for name in problem):
        values = [problem.get(name) for problem in problems]
        if all(value == values[0] for value in values):
            joined[name] = values[0]
        elif all(isinstance(value, (int, float)) for value in values):
            joined[name] = np.array(values).reshape(shape)
        else:
            joined[name] = _objects(values, shape)
    return joined


def _stacked(results: list[Result], shape: tuple[int, ...]) -> Result:
    """One result, whose arrays have the points' axes before the axis of the rows."""
    first = results[0]
    if any((each.names, len(each)) != (first.names, len(first)) for each in results):
        raise ValueError("The points do not have the same rows. Give the fade times in `at`, or name a method.")

    def stack(values: list[Any]) -> Any:
        return np.reshape(values, shape + np.shape(values[0]))

    parts: dict[str, Any] = {name: stack([getattr(each, name) for each in results]) for name in first.columns}
    shared = [name for name in first.extras if all(name in each.extras for each in results)]
    parts["extras"] = {name: Estimate(*np.moveaxis(stack([each.extras[name] for each in results]), -1, 0)) for name in shared}
    for field in fields(first):
        if isinstance(getattr(first, field.name), Result):
            parts[field.name] = _stacked([getattr(each, field.name) for each in results], shape)
    if isinstance(first, Answer):
        parts["problem"] = _joined_problems([getattr(each, "problem") for each in results], shape)
        parts["swept"] = {}
    if isinstance(first, Design):
        parts |= {name: _objects([getattr(each, name) for each in results], shape) for name in ("outcome", "history")}
    return type(first)(
        **parts,
        names=first.names,
        method=",".join(dict.fromkeys(each.method for each in results)),
        backend=first.backend,
        paths=sum(each.paths for each in results),
        approximate=any(each.approximate for each in results),
        converged=all(each.converged for each in results),
        warnings=tuple(dict.fromkeys(line for each in results for line in each.warnings)),
    )
