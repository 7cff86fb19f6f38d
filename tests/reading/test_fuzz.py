import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.reading.fuzzing import PROPERTIES


@pytest.mark.parametrize("holds", PROPERTIES)
@given(data=st.data())
def test_any_input_is_read_or_refused(holds, data):
    holds(data)
