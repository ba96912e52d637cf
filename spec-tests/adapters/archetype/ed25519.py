"""RFC 8032's check of a signature. libsodium, which PyTezos calls, also refuses the points of small order."""

from hashlib import sha512

_P = 2**255 - 19
_ORDER = 2**252 + 27742317777372353535851937790883648493
_D = -121665 * pow(121666, -1, _P) % _P

Point = tuple[int, int]


def _add(one: Point, other: Point) -> Point:
    (x1, y1), (x2, y2) = one, other
    t = _D * x1 * x2 * y1 * y2 % _P
    return (x1 * y2 + x2 * y1) * pow(1 + t, -1, _P) % _P, (y1 * y2 + x1 * x2) * pow(1 - t, -1, _P) % _P


def _times(count: int, point: Point) -> Point:
    total = (0, 1)
    for bit in f"{count:b}":
        total = _add(total, total)
        total = _add(total, point) if bit == "1" else total
    return total


def _point(raw: bytes) -> Point:
    sign, y = divmod(int.from_bytes(raw, "little"), 2**255)
    square = (y * y - 1) * pow(_D * y * y + 1, -1, _P) % _P
    root = pow(square, (_P + 3) // 8, _P)
    for x in (root, root * pow(2, (_P - 1) // 4, _P) % _P):
        if y < _P and x * x % _P == square and (x or not sign):
            return (x if x % 2 == sign else _P - x), y
    raise ValueError("not a point")


_BASE = _point((4 * pow(5, -1, _P) % _P).to_bytes(32, "little"))


def verify(key: bytes, signature: bytes, message: bytes) -> bool:
    scalar = int.from_bytes(signature[32:], "little")
    digest = int.from_bytes(sha512(signature[:32] + key + message).digest(), "little") % _ORDER
    return scalar < _ORDER and _times(scalar, _BASE) == _add(_point(signature[:32]), _times(digest, _point(key)))
