"""Explicit SIMD vectors for Numba, whose own vectoriser does poorly on such short loops.

Each function here is a few LLVM instructions, usable only inside a `kernel`. LLVM splits a vector
to fit whatever registers the processor has.
"""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic, models, register_model

LANES = 16  # primes side by side, as uint32
LIMBS = 8  # digits of a long integer side by side, as int64
BYTES = 64  # residues modulo one prime below 128 side by side, as uint8


class _Vector(numba.types.Type):  # type: ignore[misc]
    def __init__(self, bits: int, count: int) -> None:
        self.llvm = ir.VectorType(ir.IntType(bits), count)
        super().__init__(f"Vector{count}x{bits}")


def _model(manager: Any, vector: _Vector) -> Any:
    return models.PrimitiveModel(manager, vector, vector.llvm)


register_model(_Vector)(_model)
_RESIDUES, _WIDE, _DIGITS = _Vector(32, LANES), _Vector(64, LANES), _Vector(64, LIMBS)
_BYTES = _Vector(8, BYTES)
_Emit = Callable[..., Any]


def _instruction(result: Callable[..., Any]) -> Callable[[_Emit], Any]:
    """Turn `emit(builder, *operands)` into an intrinsic; `result` maps operand types to its own."""

    def declare(emit: _Emit) -> Any:
        def typed(*types: Any) -> Any:
            def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
                operands = [
                    context.make_array(t)(context, builder, v).data
                    if isinstance(t, numba.types.Array)
                    else v
                    for t, v in zip(types, values)
                ]
                return emit(builder, *operands)

            return result(*types)(*types), generate

        # Numba reads the number of operands from the signature.
        by_arity = {
            1: lambda context, a: typed(a),
            2: lambda context, a, b: typed(a, b),
            3: lambda context, a, b, c: typed(a, b, c),
            4: lambda context, a, b, c, d: typed(a, b, c, d),
        }
        return intrinsic(by_arity[emit.__code__.co_argcount - 1])

    return declare


def _first(*types: Any) -> Any:
    return types[0]


def _pick(builder: Any, a: Any, b: Any, indices: list[int]) -> Any:
    order = ir.Constant(ir.VectorType(ir.IntType(32), len(indices)), indices)
    return builder.shuffle_vector(a, b, order)


def _splat(builder: Any, scalar: Any, vector: Any) -> Any:
    if scalar.type.width < vector.element.width:
        scalar = builder.zext(scalar, vector.element)
    elif scalar.type.width > vector.element.width:
        scalar = builder.trunc(scalar, vector.element)
    one = builder.insert_element(vector(None), scalar, ir.IntType(32)(0))
    return _pick(builder, one, one, [0] * vector.count)


def _address(builder: Any, data: Any, offset: Any, vector: Any) -> Any:
    index = builder.zext(offset, ir.IntType(64)) if offset.type.width < 64 else offset
    return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())


def _reduce_once(builder: Any, value: Any, primes: Any) -> Any:
    less = builder.sub(value, primes)
    return builder.select(builder.icmp_unsigned("<", less, value), less, value)


@_instruction(lambda array, offset: _RESIDUES)
def load_residues(builder: Any, data: Any, offset: Any) -> Any:
    return builder.load(_address(builder, data, offset, _RESIDUES.llvm), align=4)


@_instruction(lambda array, offset: _DIGITS)
def load_digits(builder: Any, data: Any, offset: Any) -> Any:
    return builder.load(_address(builder, data, offset, _DIGITS.llvm), align=8)


@_instruction(lambda array, offset: _BYTES)
def load_bytes(builder: Any, data: Any, offset: Any) -> Any:
    return builder.load(_address(builder, data, offset, _BYTES.llvm), align=1)


@_instruction(lambda array, offset, vector: numba.types.none)
def store(builder: Any, data: Any, offset: Any, vector: Any) -> Any:
    builder.store(vector, _address(builder, data, offset, vector.type), align=1)


@_instruction(lambda scalar: _RESIDUES)
def residues(builder: Any, scalar: Any) -> Any:
    return _splat(builder, scalar, _RESIDUES.llvm)


@_instruction(lambda scalar: _BYTES)
def small_residues(builder: Any, scalar: Any) -> Any:
    return _splat(builder, scalar, _BYTES.llvm)


@_instruction(lambda scalar: _WIDE)
def wide(builder: Any, scalar: Any) -> Any:
    return _splat(builder, scalar, _WIDE.llvm)


@_instruction(lambda scalar: _DIGITS)
def digits(builder: Any, scalar: Any) -> Any:
    return _splat(builder, scalar, _DIGITS.llvm)


@_instruction(_first)
def add(builder: Any, a: Any, b: Any) -> Any:
    return builder.add(a, b)


@_instruction(_first)
def add_multiple(builder: Any, total: Any, vector: Any, scalar: Any) -> Any:
    return builder.add(total, builder.mul(vector, _splat(builder, scalar, total.type)))


@_instruction(_first)
def add_wide_multiple(builder: Any, total: Any, vector: Any, scalar: Any) -> Any:
    """total + vector·scalar for residues, in 64 bits. The total has the even lanes first.

    Taking the lanes in pairs saves moving them apart.
    """
    pairs, low = builder.bitcast(vector, _DIGITS.llvm), _DIGITS.llvm([2**32 - 1] * LIMBS)
    factor = builder.and_(builder.bitcast(_splat(builder, scalar, vector.type), pairs.type), low)
    even = builder.mul(builder.and_(pairs, low), factor)
    odd = builder.mul(builder.lshr(pairs, pairs.type([32] * LIMBS)), factor)
    return builder.add(total, _pick(builder, even, odd, list(range(LANES))))


@_instruction(_first)
def interleave(builder: Any, total: Any) -> Any:
    """Put the lanes of such a total back in order."""
    return _pick(builder, total, total, [k // 2 + k % 2 * LIMBS for k in range(LANES)])


@_instruction(_first)
def add_mod(builder: Any, a: Any, b: Any, primes: Any) -> Any:
    return _reduce_once(builder, builder.add(a, b), primes)


@_instruction(_first)
def multiply_mod(builder: Any, a: Any, b: Any, b_over_p: Any, primes: Any) -> Any:
    """Shoup's product, for primes below 2**31 and `b_over_p` = floor(b·2**32 / p)."""
    product = builder.mul(builder.zext(a, _WIDE.llvm), builder.zext(b_over_p, _WIDE.llvm))
    quotient = builder.trunc(builder.lshr(product, _WIDE.llvm([32] * LANES)), a.type)
    rest = builder.sub(builder.mul(a, b), builder.mul(quotient, primes))
    return _reduce_once(builder, rest, primes)


@_instruction(_first)
def carries(builder: Any, value: Any, bits: Any) -> Any:
    """Each lane divided by 2**bits, to the nearest integer."""
    shift, one = _splat(builder, bits, value.type), value.type([1] * LIMBS)
    return builder.ashr(builder.add(value, builder.shl(one, builder.sub(shift, one))), shift)


@_instruction(_first)
def pass_carries(builder: Any, value: Any, carry: Any, below: Any, bits: Any) -> Any:
    """Move each lane's carry to the next; the first takes the last of those `below`."""
    kept = builder.sub(value, builder.shl(carry, _splat(builder, bits, value.type)))
    return builder.add(kept, _pick(builder, below, carry, list(range(LIMBS - 1, 2 * LIMBS - 1))))


@_instruction(lambda vector: numba.types.int64)
def last_lane(builder: Any, vector: Any) -> Any:
    return builder.extract_element(vector, ir.IntType(32)(LIMBS - 1))


def _masked_total(builder: Any, vector: Any, mask: Any, plus: Callable[[Any, Any], Any]) -> Any:
    chosen = builder.bitcast(mask, ir.VectorType(ir.IntType(1), LIMBS))
    total = builder.select(chosen, vector, vector.type(None))
    for half in (4, 2, 1):
        total = plus(*(_pick(builder, total, total, list(range(k, k + half))) for k in (0, half)))
    return builder.extract_element(total, ir.IntType(32)(0))


@_instruction(lambda vector, mask: numba.types.int64)
def masked_sum(builder: Any, vector: Any, mask: Any) -> Any:
    """The sum of the lanes that the bits of a byte select."""
    return _masked_total(builder, vector, mask, builder.add)


@_instruction(lambda vector, mask: numba.types.float64)
def masked_float_sum(builder: Any, vector: Any, mask: Any) -> Any:
    """The same, for lanes that hold the bits of doubles."""
    doubles = builder.bitcast(vector, ir.VectorType(ir.DoubleType(), LIMBS))
    return _masked_total(builder, doubles, mask, builder.fadd)


@_instruction(_first)
def aligned_mantissas(builder: Any, doubles: Any, exponent: Any) -> Any:
    """Each double's mantissa times 8, shifted right by as much as its exponent is below this."""

    def each(number: int) -> Any:
        return doubles.type([number] * LIMBS)

    mantissas = builder.or_(builder.and_(doubles, each(2**52 - 1)), each(2**52))
    shifts = builder.sub(_splat(builder, exponent, doubles.type), builder.lshr(doubles, each(52)))
    for test, edge in (("<", 0), (">", 63)):
        shifts = builder.select(builder.icmp_signed(test, shifts, each(edge)), each(edge), shifts)
    return builder.lshr(builder.shl(mantissas, each(3)), shifts)


@_instruction(lambda *integers: numba.types.boolean)
def product_less(builder: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """Whether a·b < c·d, for nonnegative int64, without overflow."""
    a, b, c, d = (builder.zext(n, ir.IntType(128)) for n in (a, b, c, d))
    return builder.icmp_unsigned("<", builder.mul(a, b), builder.mul(c, d))
