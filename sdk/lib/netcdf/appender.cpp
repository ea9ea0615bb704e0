// Writes a NetCDF file a time step at a time.
#include <fmt/core.h>

#include <mwcdr/netcdf.hpp>
#include <mwcdr/netcdf_appender.hpp>
#include <mwcdr/text.hpp>

#include "chunks.hpp"
#include "open_output.hpp"

namespace mwcdr {

// A variable that grows.
struct GrowingVariable {
  std::string name;
  int32_t type;
  std::vector<size_t> step_shape;
  double fill;
  size_t chunk_bytes;  // the last chunk is stored again when it is filled up
  int group = 0;
  int id = 0;
};

namespace {

constexpr size_t kRoomForIndex = 65536;  // bytes by which a variable's index of chunks may grow

std::vector<size_t> step_shape(const Array& variable) {
  return {variable.shape + 1, variable.shape + variable.rank};
}

std::vector<GrowingVariable> tracks_of(const Dataset& first) {
  std::vector<GrowingVariable> tracks;
  for (const Array& variable : first.variables()) {
    const Names axes = variable.dimension_names();
    if (std::count(axes.begin(), axes.end(), "time") != (runs_along_time(variable) ? 1 : 0)) {
      throw Error(fmt::format("time is not the first dimension of {} alone", variable.name));
    }
    if (!runs_along_time(variable)) continue;
    size_t bytes = variable.count > 0 ? element_size(variable.type) : 0;
    if (bytes > 0) {
      for (const size_t length : chunk_shape(variable)) bytes *= length;
    }
    tracks.push_back({variable.name, variable.type, step_shape(variable),
                      first.number("_FillValue", variable.name), bytes});
  }
  if (tracks.empty()) throw Error("no variable runs along time");
  return tracks;
}

void find_in_file(int file, GrowingVariable& track) {
  const Names path = split(track.name, "/");
  track.group = file;
  for (size_t i = 0; i + 1 < path.size(); ++i) {
    check_write(nc_inq_grp_ncid(track.group, path[i].c_str(), &track.group), track.name);
  }
  check_write(nc_inq_varid(track.group, path.back().c_str(), &track.id), track.name);
  check_write(nc_set_var_chunk_cache(track.group, track.id, 0, 1, 1), track.name);
}

template <class Action>
void naming_the_file(const std::string& path, const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    throw Error(fmt::format("cannot write {}: {}", path, error.what()));
  }
}

}  // namespace

bool runs_along_time(const Array& variable) {
  return variable.rank > 0 && std::string_view(variable.dimensions[0]) == "time";
}

struct NetcdfAppender::State {
  OpenOutput& open_file() {
    if (!file) throw Error("it is closed");
    return *file;
  }

  std::string path;
  std::vector<GrowingVariable> tracks;
  size_t steps = 0;
  std::optional<OpenOutput> file;
};

NetcdfAppender::NetcdfAppender(const std::string& path, const Dataset& first)
    : state_(std::make_unique<State>()) {
  state_->path = path;
  naming_the_file(path, [&] {
    state_->tracks = tracks_of(first);
    state_->steps = first.dimension("time");
    write_netcdf(path, first);
    const NetcdfLock lock;
    state_->file.emplace(local_path(path), OpenOutput::Mode::kAppend, kRoomForIndex);
    for (GrowingVariable& track : state_->tracks) find_in_file(state_->file->id(), track);
  });
}

NetcdfAppender::~NetcdfAppender() = default;

void NetcdfAppender::append(const Dataset& next) {
  naming_the_file(state_->path, [&] {
    const int file = state_->open_file().id();
    size_t room = 0;
    for (const GrowingVariable& track : state_->tracks) {
      const Array values = next.variable(track.name);
      if (!runs_along_time(values) || values.type != track.type ||
          step_shape(values) != track.step_shape) {
        throw Error(track.name + " has another type or shape than in the first time step");
      }
      room += values.byte_count() + values.byte_count() / 16 + track.chunk_bytes + kRoomForIndex;
    }
    reserve_room(state_->path, room);
    const NetcdfLock lock;
    errno = 0;
    for (const GrowingVariable& track : state_->tracks) {
      const Array values = next.variable(track.name);
      if (values.count == 0) continue;
      const std::vector<size_t> count(values.shape, values.shape + values.rank);
      std::vector<size_t> start(count.size());
      start[0] = state_->steps;
      std::vector<std::byte> storage;
      check_write(nc_put_vara(track.group, track.id, start.data(), count.data(),
                              filled_values(values, track.fill, storage)),
                  track.name);
    }
    check_write(nc_sync(file), "the file");  // while the room is still reserved
    state_->steps += next.dimension("time");
  });
}

void NetcdfAppender::close() {
  naming_the_file(state_->path, [&] {
    state_->open_file().close();
    state_->file.reset();
  });
}

}  // namespace mwcdr
