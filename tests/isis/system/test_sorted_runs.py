from operator import itemgetter

from hypothesis import given, settings
from hypothesis import strategies as st

from isis.system.sorted_runs import _merged_blocks


@settings(max_examples=200)
@given(st.lists(st.lists(st.integers(0, 4), max_size=12), max_size=4), st.integers(1, 4))
def test_the_merge_keeps_equal_keys_in_the_order_in_which_they_came(runs, size):
    runs = [[(key, (number, place)) for place, key in enumerate(sorted(keys))] for number, keys in enumerate(runs)]
    in_blocks = [iter([run[at : at + size] for at in range(0, len(run), size)]) for run in runs]
    merged = [item for block in _merged_blocks(in_blocks) for item in block]
    assert merged == sorted((item for run in runs for item in run), key=itemgetter(0))
