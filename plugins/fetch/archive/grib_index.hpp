// Finds single fields in a remote GRIB file, by the index that NCEP puts beside it.
#pragma once

#include "archive/listing.hpp"

namespace mwcdr::fetch {

// Fills in the file's pieces if it has none yet, with retries. Throws Failure.
void find_pieces(Client& client, RemoteFile& file);

// True if the bytes are whole GRIB 2 messages, with nothing between them.
bool is_whole_grib(std::string_view bytes);

}  // namespace mwcdr::fetch
