"""Writes GRIB with ecCodes, from arrays."""
import eccodes
import numpy as np


def grib_message(name, values, latitude, longitude, when, *, edition=2, level_type="surface",
                 level=0, pv=None, **keys):
    handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
    stamp = str(np.datetime64(when, "m"))
    settings = {
        "Ni": len(longitude), "Nj": len(latitude),
        "jScansPositively": int(latitude[1] > latitude[0]),
        "iScansNegatively": int(longitude[1] < longitude[0]),
        "latitudeOfFirstGridPointInDegrees": float(latitude[0]),
        "latitudeOfLastGridPointInDegrees": float(latitude[-1]),
        "longitudeOfFirstGridPointInDegrees": float(longitude[0]),
        "longitudeOfLastGridPointInDegrees": float(longitude[-1]),
        "iDirectionIncrementInDegrees": float(abs(longitude[1] - longitude[0])),
        "jDirectionIncrementInDegrees": float(abs(latitude[1] - latitude[0])),
        "dataDate": int(stamp[:10].replace("-", "")), "dataTime": int(stamp[11:].replace(":", "")),
        "typeOfLevel": level_type, "level": int(level), "shortName": name, "bitsPerValue": 24,
        **keys}
    for key, value in settings.items():
        eccodes.codes_set(handle, key, value)
    if pv is not None:
        eccodes.codes_set(handle, "PVPresent", 1)
        eccodes.codes_set_array(handle, "pv", np.asarray(pv, float))
    values = np.asarray(values, float)
    if np.isnan(values).any():
        eccodes.codes_set(handle, "bitmapPresent", 1)
        values = np.nan_to_num(values, nan=eccodes.codes_get(handle, "missingValue"))
    order = "F" if keys.get("jPointsAreConsecutive") else "C"
    eccodes.codes_set_values(handle, values.ravel(order))
    message = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return message


def grib_messages(model, **keys):
    """Return the messages of a dataset laid out as model_files.reanalysis is."""
    messages = []
    for when in model.time.values:
        now = model.sel(time=when)
        for name, field in now.items():
            place = (field.latitude.values, field.longitude.values, when)
            if "level" not in field.dims:
                messages.append(grib_message(name, field, *place, **keys))
                continue
            messages += [grib_message(name, field.sel(level=level), *place, level=level,
                                      **{"level_type": "isobaricInhPa", **keys})
                         for level in field.level.values]
    return messages
