"""Series inside a lazy class of your own: the Riordan group.

The pair (g, f) stands for the infinite triangular matrix whose column k holds the
coefficients of g * f^k. Products and inverses of such matrices are compositions and
reversions. Building one computes next to nothing, so the class needs no precision.

>>> PASCAL.row(4)
[1, 4, 6, 4, 1]
>>> PASCAL.inverse().row(4)
[1, -4, 6, -4, 1]
>>> square = PASCAL @ PASCAL
>>> square.g.computed
0
>>> square.row(3)
[8, 12, 6, 1]
"""

from __future__ import annotations

from dataclasses import dataclass

from lazyseries import ZZ, Series, SeriesRing


@dataclass(frozen=True, eq=False)
class Riordan:
    g: Series
    f: Series

    def __matmul__(self, other: Riordan) -> Riordan:
        return Riordan(self.g * other.g(self.f), other.f(self.f))

    def inverse(self) -> Riordan:
        back = self.f.revert()
        return Riordan(1 / self.g(back), back)

    def row(self, n: int) -> list[int]:
        return [int((self.g * self.f**k).coefficient(n)) for k in range(n + 1)]


(x,) = SeriesRing("x", over=ZZ).gens
PASCAL = Riordan(1 / (1 - x), x / (1 - x))

if __name__ == "__main__":
    print("The first rows of the inverse of Pascal's triangle, as a matrix:")
    for n in range(6):
        print(PASCAL.inverse().row(n))
