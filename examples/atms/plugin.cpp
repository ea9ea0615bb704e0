// The ATMS plugin: four decoders, built against an installed mwcdr alone.
#include "atms.hpp"

MWCDR_PLUGIN("atms", MWCDR_VERSION, mwcdr::atms::sdr_step(), mwcdr::atms::bufr_step(),
             mwcdr::atms::nasa_step(), mwcdr::atms::ncep_step())
