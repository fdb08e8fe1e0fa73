"""From a series to code that meets a tolerance on a box, with an error that was measured."""
