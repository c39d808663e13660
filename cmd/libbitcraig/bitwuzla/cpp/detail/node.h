// What a Sort and a Term point to.
//
// Programs take terms apart and expect them as they were built, while bitcraig writes a derived operator
// with others.  So a node has the form that it was given, and the handle of a term that means the same.
#ifndef BITCRAIG_BITWUZLA_CPP_DETAIL_NODE_H
#define BITCRAIG_BITWUZLA_CPP_DETAIL_NODE_H

#include <bitwuzla/cpp/detail/error.h>
#include <bitwuzla/enums.h>

#include <atomic>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <utility>

namespace bitwuzla::detail {

enum class Associates { PLAIN, FROM_LEFT, FROM_RIGHT, CHAINED };

struct KindInfo {
  const char* identifier;
  const char* name;
  Associates associates;
};

#define BITCRAIG_ROW(kind, name, associates) {#kind, name, Associates::associates},
inline constexpr KindInfo kinds[] = {BITCRAIG_KINDS(BITCRAIG_ROW)};
#undef BITCRAIG_ROW
#define BITCRAIG_ROW(mode) #mode,
inline constexpr const char* mode_names[] = {BITCRAIG_ROUNDING_MODES(BITCRAIG_ROW)};
#undef BITCRAIG_ROW

inline const KindInfo& info(Kind kind) {
  require(static_cast<std::size_t>(kind) < std::size(kinds), "there is no such kind");
  return kinds[static_cast<std::size_t>(kind)];
}

inline const char* name_of(RoundingMode mode) {
  require(static_cast<std::size_t>(mode) < std::size(mode_names), "there is no such rounding mode");
  return mode_names[static_cast<std::size_t>(mode)];
}

class Store;

struct SortNode {
  Store* store = nullptr;
  bitcraig_sort handle = 0;
  int kind = 0;
  std::size_t width = 0;     // of a bit-vector, or of all of a float
  std::size_t exponent = 0;  // of a float
  std::vector<SortNode*> domain;
  SortNode* range = nullptr;
  std::optional<std::string> name;
};

struct Node;
using Nodes = std::vector<Node*>;
using Indices = std::vector<std::uint64_t>;

struct Node {
  Store* store = nullptr;
  std::uint64_t serial = 0;
  bitcraig_term id = 0;  // 0 until Store::id_of is asked
  Kind kind = Kind::VALUE;
  Nodes children;
  Indices indices;
  SortNode* sort = nullptr;  // null until Store::sort_of is asked, but for CONST_ARRAY and functions
  std::unique_ptr<const std::string> symbol;

  // bitcraig has no terms that bind.  So a function that is no symbol has the handle of its body,
  // over these symbols, and EXISTS has that of its body over a new symbol.
  Handles parameters;
  bitcraig_term handle = 0;

  // A model checker renames small terms all the time, so a walk keeps its notes here and not in a table.
  std::uint64_t last_walk = 0;
  Node* image = nullptr;

  bool binds() const { return kind == Kind::LAMBDA || kind == Kind::EXISTS; }

  // The handle, where it can stand for the node in any place.
  bitcraig_term meaning() const {
    if (kind == Kind::EXISTS) unsupported("quantifiers, but for EXISTS at the top of an assertion");
    require(parameters.empty(), "a function must be applied to its arguments");
    return handle;
  }
};

inline std::atomic<std::uint64_t> walks{0};

// Visits each node under the roots once, children first, at any depth.  It goes below those that it may enter.
// Neither function may start another walk.
template <typename Enter, typename Visit>
void walk(const Nodes& roots, Enter enter, Visit visit) {
  const std::uint64_t stamp = ++walks;
  std::vector<std::pair<Node*, std::size_t>> path;
  const auto reach = [&](Node* node) {
    if (std::exchange(node->last_walk, stamp) != stamp) path.emplace_back(node, enter(node) ? 0 : node->children.size());
  };
  for (Node* root : roots) {
    for (reach(root); !path.empty();) {
      auto& [node, next] = path.back();
      if (next < node->children.size()) {
        reach(node->children[next++]);
      } else {
        visit(node);
        path.pop_back();
      }
    }
  }
}

template <typename Visit>
void walk(const Nodes& roots, Visit visit) {
  walk(roots, [](const Node*) { return true; }, visit);
}

}  // namespace bitwuzla::detail

#endif
