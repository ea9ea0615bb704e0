// For decoders: a field of monthly or yearly maps as a dataset laid out like a record.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/fields.hpp>

namespace mwcdr {

// True if the chain takes a record in pieces, and one of so many values should come so.
bool comes_in_pieces(const Context& context, size_t values);

// Emits `header` with the field as brightness_temperature(time, latitude, longitude). A temperature
// is converted to K, and any other quantity keeps its unit. Any variables of the header must be on
// the field's own axes, where they have those of these names. Throws BadInput.
//
// A step that lists the variable "piece" as optional is given a long record some time steps at a
// time: in order, each with the scalars `piece`, from 0, and `piece_count`.
void emit_maps(const Context& context, const MapField& field, const Dataset& header);

}  // namespace mwcdr
