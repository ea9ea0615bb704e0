"""ATMS files written from the formats' layouts, for the variants that have no real sample."""
import netCDF4
import numpy as np

GRANULE = "j01_d20190301_t1200000_e1201040_b06650"
START = np.datetime64("2019-03-01T12:00:00")
SCANS = 24  # two granules
SCAN, VIEW, CHANNEL = np.ogrid[:SCANS, :96, :22]
KELVIN = 200 + SCAN + VIEW / 4 + CHANNEL / 2
SECONDS = (SCAN * 8 / 3 + VIEW * 0.01802)[..., 0]
LATITUDE, LONGITUDE, ZENITH = (np.broadcast_to(values[..., 0], (SCANS, 96)).astype("f4")
                               for values in (SCAN / 6, VIEW / 4, abs(VIEW - 47.5) * 1.3))


def write_file(path, variables, **attributes):
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts(attributes)
        for name, values in variables.items():
            for length in set(values.shape) - {len(axis) for axis in file.dimensions.values()}:
                file.createDimension(f"n{length}", length)
            file.createVariable(name, values.dtype, [f"n{n}" for n in values.shape])[:] = values
    return path


def write_noaa(folder, product, *groups):
    variables = {name: values for group in groups for name, values in group.items()}
    return write_file(folder / f"{product}_{GRANULE}_c{len(product)}_test.h5", variables,
                      Platform_Short_Name="J01")


def tai_microseconds(seconds):
    since_1958 = (START - np.datetime64("1958-01-01")) / np.timedelta64(1, "s")
    return ((since_1958 + 37 + seconds) * 1e6).astype("i8")


def temperatures(record, name):
    factors = np.array([[0.25, 0], [0.125, 100]], "f4")
    scale, offset = factors.repeat(12, 0).T[..., None, None]
    return {f"All_Data/ATMS-{record}_All/{key}": values for key, values in {
        name: ((KELVIN - offset) / scale).astype("u2"), name + "Factors": factors.ravel(),
        "BeamTime": tai_microseconds(SECONDS)}.items()}


def sdr():
    return {**temperatures("SDR", "BrightnessTemperature"),
            "All_Data/ATMS-SDR_All/QF19_SCAN_ATMSSDR": np.zeros(SCANS, "u1"),
            "All_Data/ATMS-SDR_All/QF20_ATMSSDR": np.zeros((SCANS, 22), "u1")}


def tdr():
    return temperatures("TDR", "AntennaTemperature")


def geolocation(late=0):
    return {f"All_Data/ATMS-SDR-GEO_All/{key}": values for key, values in {
        "Latitude": LATITUDE.copy(), "Longitude": LONGITUDE, "SatelliteZenithAngle": ZENITH,
        "SolarZenithAngle": ZENITH, "MidTime": tai_microseconds(SECONDS[:, 47] + late),
        "SCPosition": np.tile(np.array([6378137 + 830e3, 0, 0], "f4"), (SCANS, 1))}.items()}


def nasa():
    parts = np.broadcast_arrays(2019, 3, 1, 12, SECONDS // 60, SECONDS % 60, SECONDS % 1 * 1e3, 0)
    return {"antenna_temp": KELVIN.astype("f4"), "obs_time_utc": np.dstack(parts).astype("u2"),
            "lat": LATITUDE, "lon": LONGITUDE, "sat_zen": ZENITH, "sol_zen": ZENITH,
            "sat_alt": np.full(SCANS, 830e3, "f4"), "instrument_state": np.zeros((SCANS, 96), "u1"),
            "antenna_temp_qc": np.zeros(KELVIN.shape, "i1")}
