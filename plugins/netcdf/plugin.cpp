// The plugin that reads and writes mwcdr's own files.
#include "steps.hpp"

MWCDR_PLUGIN("netcdf", MWCDR_VERSION, mwcdr::netcdf::read_step(), mwcdr::netcdf::write_step(),
             mwcdr::netcdf::concatenate_step())
