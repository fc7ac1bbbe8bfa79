from hypothesis import given
from hypothesis import strategies as st

from isis.storage.postings import MFN_SHIFT, TAG_SHIFT, in_fields, mfns_in_fields, to_bytes

TAGS = st.sampled_from([1, 24, 280, 0xFFFF])


@given(
    st.lists(st.tuples(st.integers(1, 0xFFFFFF), TAGS, st.integers(0, 0xFFFFFF)), max_size=4),
    st.sampled_from([1, 40]),
    st.none() | st.sets(TAGS),
)
def test_short_and_long_lists_give_the_postings_and_mfns_of_some_fields(postings, copies, wanted):
    numbers = {posting: posting[0] << MFN_SHIFT | posting[1] << TAG_SHIFT | posting[2] for posting in postings}
    data = to_bytes(numbers[posting] for posting in postings * copies)
    kept = [posting for posting in postings * copies if wanted is None or posting[1] in wanted]
    assert list(in_fields(data, wanted)) == [numbers[posting] for posting in kept]
    assert list(mfns_in_fields(data, wanted)) == [mfn for mfn, _tag, _place in kept]
