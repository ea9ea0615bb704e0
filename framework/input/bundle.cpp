// Lists the members of a tar or zip as inputs.
#include "input/bundle.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mwcdr/text.hpp>
#include <set>

#include "core/hash.hpp"
#include "input/archive_reader.hpp"
#include "input/bundle_headers.hpp"

namespace mwcdr::host {
namespace {

constexpr int kMostBundleDepth = 4;
constexpr int kMostLinksFollowed = 40;
// An output is named after its input, with a little more, and a file's name may have 255 bytes.
constexpr size_t kLongestNamePiece = 230;

// Relative, and never above the bundle.
std::string path_within(std::string_view stored, size_t longest_piece = kLongestNamePiece) {
  Names pieces;
  for (size_t start = 0, end = 0; start < stored.size(); start = end + 1) {
    end = std::min(stored.find('/', start), stored.size());
    const std::string piece(stored.substr(start, end - start));
    if (piece == ".." && !pieces.empty()) pieces.pop_back();
    if (!piece.empty() && piece != "." && piece != "..")
      pieces.push_back(piece.substr(0, longest_piece));
  }
  return join(pieces, "/");
}

bool is_hidden_member(const std::string& path) {
  const std::string whole = "/" + path + "/";
  return whole.find("/.") != std::string::npos || whole.find("/__MACOSX/") != std::string::npos;
}

int depth_of(const InputEntry& entry) {
  return entry.member ? 1 + depth_of(entry.member->bundle->entry) : 0;
}

// The members by their paths, with links followed as they would be on disk.
class MemberTree {
 public:
  explicit MemberTree(const std::vector<MemberHeader>& members) : members_(members) {
    for (size_t i = 0; i < members.size(); ++i) {
      const std::string path = path_within(members[i].name);
      paths_.push_back(path.empty() && members[i].type != MemberHeader::Type::kFolder ? "unnamed"
                                                                                      : path);
      by_path_[paths_.back()].push_back(i);
      if (members[i].type != MemberHeader::Type::kFolder) last_copies_[whole_path(i)] = i;
    }
  }

  const std::string& path(size_t index) const { return paths_[index]; }
  bool has(const std::string& path) const { return by_path_.contains(path); }
  // The member that unpacking would leave in this one's place.
  size_t last_copy(size_t index) const {
    const auto last = last_copies_.find(whole_path(index));
    return last == last_copies_.end() || last->first.empty() ? index
                                                             : std::max(index, last->second);
  }

  // The file or folder that a member is or leads to. A folder that has no header of its own is
  // told by the number of members, and a link that leads nowhere by nothing.
  std::optional<size_t> follow(size_t index) const {
    using enum MemberHeader::Type;
    for (int hops = 0; hops < kMostLinksFollowed; ++hops) {
      const MemberHeader& member = members_[index];
      if (member.type == kFile || member.type == kFolder) return index;
      if (member.type == kSymbolicLink && member.target.starts_with('/')) break;
      const std::string target = path_within(
          member.type == kHardLink ? member.target : paths_[index] + "/../" + member.target);
      const auto match = by_path_.find(target);
      if (match == by_path_.end())
        return holds_members(target) ? std::optional(members_.size()) : std::nullopt;
      // A hard link is to the copy before it, which for a file given twice has its own name.
      const std::vector<size_t>& copies = match->second;
      const auto later = std::ranges::lower_bound(copies, index);
      index =
          member.type == kHardLink && later != copies.begin() ? *std::prev(later) : copies.back();
    }
    return std::nullopt;
  }

 private:
  std::string whole_path(size_t index) const {
    return path_within(members_[index].name, std::string::npos);
  }

  bool holds_members(const std::string& folder) const {
    const auto first = by_path_.lower_bound(folder + "/");
    return first != by_path_.end() && first->first.starts_with(folder + "/");
  }

  const std::vector<MemberHeader>& members_;
  Names paths_;
  std::map<std::string, std::vector<size_t>> by_path_;
  std::map<std::string, size_t> last_copies_;
};

// Each file that is in sight or that a link in sight leads to, once, under the first of its names.
std::map<size_t, std::string> files_in_sight(const std::vector<MemberHeader>& members,
                                             const MemberTree& tree, const std::string& bundle,
                                             Listing& listing) {
  std::map<size_t, std::string> files;
  for (size_t i = 0; i < members.size(); ++i) {
    if (is_hidden_member(tree.path(i)) || tree.last_copy(i) != i) continue;
    const std::optional<size_t> file = tree.follow(i);
    if (!file) {
      listing.problems.emplace_back(
          bundle + "/" + tree.path(i),
          fmt::format("is a link to {}, which is not in its bundle", members[i].target));
    } else if (*file < members.size() && members[*file].type == MemberHeader::Type::kFile) {
      std::string& name = files.try_emplace(*file, tree.path(i)).first->second;
      name = std::min(name, tree.path(i));
    }
  }
  return files;
}

Member member_at(const std::shared_ptr<const Bundle>& bundle, const MemberHeader& header) {
  return {bundle, header.offset, header.size, Hash().add(header.name).value()};
}

bool have_same_bytes(const Member& a, const Member& b, Unpacker& unpacker) try {
  const Content content = unpacker.content_of(*a.bundle);
  const std::unique_ptr<Stream> first = member_stream(content, a);
  const std::unique_ptr<Stream> second = member_stream(content, b);
  while (std::ranges::equal(first->peek(), second->next())) {
    if (first->next().empty()) return true;
    unpacker.stop_if_cancelled();
  }
  return false;
} catch (const BadInput&) {
  return false;
}

Names warnings_of_copies(const std::shared_ptr<const Bundle>& bundle,
                         const std::vector<MemberHeader>& members, const MemberTree& tree,
                         Unpacker& unpacker) {
  Names warnings;
  std::set<size_t> named;
  for (size_t i = 0; i < members.size(); ++i) {
    const size_t last = tree.last_copy(i);
    if (last == i || members[i].type != MemberHeader::Type::kFile ||
        is_hidden_member(tree.path(i)) || named.contains(last)) {
      continue;
    }
    const size_t used = tree.follow(last).value_or(members.size());
    if (used == i ||
        (used < members.size() && have_same_bytes(member_at(bundle, members[i]),
                                                  member_at(bundle, members[used]), unpacker))) {
      continue;
    }
    named.insert(last);
    warnings.push_back(fmt::format("{} holds differing copies of {}; only the last counts",
                                   bundle->entry.name, tree.path(i)));
  }
  return warnings;
}

}  // namespace

Listing list_members(Bundle bundle, Unpacker& unpacker) {
  if (depth_of(bundle.entry) >= kMostBundleDepth) {
    throw BadInput(fmt::format("is a {} archive within {} others, over the limit: unpack those",
                               name_of(bundle.bundling), kMostBundleDepth));
  }
  const auto shared = std::make_shared<const Bundle>(std::move(bundle));
  const std::string& bundle_name = shared->entry.name;
  const BundleHeaders headers = read_headers(*shared, unpacker);
  const MemberTree tree(headers.members);
  if (tree.has("[Content_Types].xml") || (tree.has("mimetype") && tree.has("content.xml"))) {
    throw BadInput("is an Excel or other office document: save the table as CSV");
  }
  Listing listing;
  if (!headers.problem.empty()) listing.problems.emplace_back(bundle_name, headers.problem);
  listing.warnings = warnings_of_copies(shared, headers.members, tree, unpacker);
  std::map<std::string, int> uses;
  for (const auto& [index, path] : files_in_sight(headers.members, tree, bundle_name, listing)) {
    // Decoders and outputs go by the last piece of a name, so two that were shortened alike
    // differ before that.
    std::string name = path;
    int& copies = uses[path];
    while (copies++ > 0) {
      name = fmt::format("~{}/{}", copies, path);
      if (!tree.has(name)) break;
    }
    name.insert(0, bundle_name + "/");
    const MemberHeader& header = headers.members[index];
    if (!header.problem.empty()) {
      listing.problems.emplace_back(name, header.problem);
      continue;
    }
    InputEntry& entry = listing.entries.emplace_back(shared->entry);
    entry.name = std::move(name);
    entry.member = std::make_shared<Member>(member_at(shared, header));
  }
  if (listing.entries.empty() && listing.problems.empty()) {
    throw BadInput(fmt::format("is a {} archive that holds no files, or only hidden ones",
                               name_of(shared->bundling)));
  }
  std::ranges::sort(listing.entries, {}, &InputEntry::name);
  return listing;
}

}  // namespace mwcdr::host
