"""A map at a point, as a user would move it to the origin before calling lazyseries."""

from lazyseries import SeriesRing


def at_a_point(degree):
    return SeriesRing("t")("t + log(1 + t)").revert().component(degree).to_dict()
