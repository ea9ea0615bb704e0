"""Definitions of a layer that sums three channels, beside a layer for each of those channels."""
import numpy as np

WEIGHTS = np.array([1.538, -0.548, 0.010])
PARTS = ["MT", "TP", "LS"]
CHANNELS = {"MSU": [2, 3, 4], "AMSU-A": [5, 7, 9], "ATMS": [6, 8, 10]}


def define_layers(folder, instrument, shape='reference = "nadir"\nviews = [[2, 10]]'):
    """Write LT and its parts, all with the same views, to folder/<instrument>.toml."""
    folder.mkdir(exist_ok=True)
    channels = CHANNELS[instrument]
    text = f"[LT]\nchannels = {channels}\nchannel_weights = {WEIGHTS.tolist()}\n{shape}\n"
    for name, channel in zip(PARTS, channels):
        text += f"[{name}]\nchannel = {channel}\n{shape}\n"
    (folder / f"{instrument}.toml").write_text(text)
    return folder / f"{instrument}.toml"


def assert_is_the_sum(values_of, tolerance):
    """`values_of` gives an array for the name of a layer."""
    expected = np.tensordot(WEIGHTS, [np.asarray(values_of(name), float) for name in PARTS], 1)
    assert np.isfinite(expected).any()
    np.testing.assert_allclose(values_of("LT"), expected, rtol=0, atol=tolerance)
