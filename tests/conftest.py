import matplotlib
from hypothesis import settings

matplotlib.use("Agg")

# The first example pays for compiling a kernel, so there can be no deadline.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None
)
settings.load_profile("seeded")
