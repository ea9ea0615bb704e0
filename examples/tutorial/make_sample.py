#!/usr/bin/python3
"""make_sample.py FILE: 100 made-up scans of the tutorial's instrument, darker toward the edges."""
import math
import struct
import sys

START = 1.7e9
SCANS = 100
ANGLES = [math.degrees(math.asin(math.sin(math.radians(10 * view)) * (1 + 820 / 6371)))
          for view in range(-4, 5)]

with open(sys.argv[1], "wb") as file:
    file.write(struct.pack("<8sdd", b"TOYSOUND", START, START + 20 * (SCANS - 1)))
    for scan in range(SCANS):
        file.write(struct.pack("<df", START + 20 * scan, 820))
        for view, angle in enumerate(ANGLES):
            kelvin = 255 - 14 * (1 / math.cos(math.radians(angle)) - 1)
            file.write(struct.pack("<fffI", 0.6 * scan - 30, 1.5 * view - 150, abs(angle),
                                   round(100 * kelvin)))
