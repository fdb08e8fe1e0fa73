"""Property tests are seeded and quick. HYPOTHESIS_PROFILE=long searches further."""

import os

from hypothesis import HealthCheck, settings

common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=40, **common)
settings.register_profile("long", max_examples=1500, **common)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
