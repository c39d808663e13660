// The nodes of one manager, each made once.
#ifndef BITCRAIG_BITWUZLA_CPP_DETAIL_STORE_H
#define BITCRAIG_BITWUZLA_CPP_DETAIL_STORE_H

#include <bitwuzla/cpp/detail/node.h>

#include <algorithm>
#include <deque>
#include <unordered_map>

extern "C" bitcraig_term bitcraig_detail_alias(bitcraig_term t);

namespace bitwuzla::detail {

// It lives as long as any of its terms, sorts or solvers.
class Store {
 public:
  Store() : manager(made(bitcraig_manager_new())) {}
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store() { bitcraig_manager_free(manager); }

  const bitcraig_manager manager;
  std::size_t owners = 0;  // not atomic, since each copy of a term changes it

  SortNode* sort(bitcraig_sort handle) {
    if (const auto known = sorts_.find(made(handle)); known != sorts_.end()) return &known->second;
    SortNode node;
    node.kind = done(bitcraig_sort_kind(handle));
    if (node.kind == BITCRAIG_BITVEC) {
      node.width = static_cast<std::size_t>(done(bitcraig_sort_width(handle)));
    } else if (node.kind == BITCRAIG_FLOAT) {
      node.exponent = static_cast<std::size_t>(done(bitcraig_sort_exponent(handle)));
      node.width = node.exponent + static_cast<std::size_t>(done(bitcraig_sort_significand(handle)));
    } else if (node.kind == BITCRAIG_DECLARED) {
      node.name = text(bitcraig_print_sort(handle));
    } else if (node.kind == BITCRAIG_ARRAY || node.kind == BITCRAIG_FUNCTION) {
      for (const bitcraig_sort member : list(bitcraig_sort_domain(handle))) node.domain.push_back(sort(member));
      node.range = sort(bitcraig_sort_range(handle));
    }
    node.store = this;
    node.handle = handle;
    return &(sorts_[handle] = std::move(node));
  }

  SortNode* function_sort(const std::vector<SortNode*>& domain, const SortNode* range) {
    Handles handles;
    for (const SortNode* parameter : domain) handles.push_back(parameter->handle);
    return sort(bitcraig_function_sort(handles.size(), handles.data(), range->handle));
  }

  SortNode* sort_of(Node* node) {
    if (node->sort == nullptr) node->sort = sort(bitcraig_sort_of(node->handle));
    return node->sort;
  }

  static bitcraig_sort id_of(const SortNode* node) { return node->handle; }
  bitcraig_term id_of(Node* node) {
    if (node->id == 0) node->id = ids_.insert(node->handle).second ? node->handle : made(bitcraig_detail_alias(node->handle));
    return node->id;
  }

  // Returns a new CONSTANT or VARIABLE.
  Node* declare(Kind kind, SortNode* of, const std::optional<std::string>& symbol) {
    const std::string name = symbol.value_or("@t" + std::to_string(nodes_.size() + 1));
    Node* node = leaf(kind, made(bitcraig_declare(of->handle, name.c_str())), symbol);
    node->sort = of;
    return node;
  }

  // Returns the node of a form.  If that is new, complete gives it its handle.
  template <typename Complete>
  Node* intern(Kind kind, Nodes children, Indices indices, SortNode* array_sort, Complete complete) {
    Node node;
    node.kind = kind;
    node.children = std::move(children);
    node.indices = std::move(indices);
    node.sort = array_sort;
    if (const auto known = forms_.find(&node); known != forms_.end()) return *known;
    complete(node);
    return *forms_.insert(keep(std::move(node))).first;
  }

  // Returns the node of a term that the library has made, in the form that it has there.
  Node* import(bitcraig_term root) {
    for (Handles todo{made(root)}; !todo.empty();) {
      const bitcraig_term handle = todo.back();
      if (imported_.count(handle) != 0) {
        todo.pop_back();
        continue;
      }
      Nodes children;
      for (const bitcraig_term arg : list(bitcraig_args(handle))) {
        const auto known = imported_.find(arg);
        known != imported_.end() ? children.push_back(known->second) : todo.push_back(arg);
      }
      if (todo.back() == handle) imported_[handle] = import_above(handle, std::move(children));
    }
    return imported_.at(root);
  }

 private:
  Node* keep(Node node) {
    node.store = this;
    node.serial = nodes_.size() + 1;
    return &nodes_.emplace_back(std::move(node));
  }

  Node* leaf(Kind kind, bitcraig_term handle, const std::optional<std::string>& symbol) {
    Node node;
    node.kind = kind;
    node.handle = handle;
    if (symbol) node.symbol = std::make_unique<const std::string>(*symbol);
    return imported_[handle] = keep(std::move(node));
  }

  Node* import_above(bitcraig_term handle, Nodes children) {
    const std::string_view name = made(bitcraig_op(handle));
    if (name == "symbol") return leaf(Kind::CONSTANT, handle, text(bitcraig_name(handle)));
    if (children.empty()) return leaf(Kind::VALUE, handle, std::nullopt);
    const auto* row = std::find_if(std::begin(kinds), std::end(kinds), [&](const KindInfo& k) { return k.name == name; });
    if (row == std::end(kinds)) throw Unsupported("no Kind stands for " + std::string(name));
    auto kind = static_cast<Kind>(row - std::begin(kinds));
    if (name == "to_fp" && children.size() == 2) {
      kind = sort_of(children[1])->kind == BITCRAIG_FLOAT ? Kind::FP_TO_FP_FROM_FP : Kind::FP_TO_FP_FROM_SBV;
    }
    int room[2] = {};
    Indices indices(room, room + done(bitcraig_indices(handle, room)));
    SortNode* array_sort = kind == Kind::CONST_ARRAY ? sort(bitcraig_sort_of(handle)) : nullptr;
    return intern(kind, std::move(children), std::move(indices), array_sort, [&](Node& node) { node.handle = handle; });
  }

  struct HashOfForm {
    std::size_t operator()(const Node* node) const {
      constexpr std::uint64_t golden = 0x9e3779b97f4a7c15U;
      auto hash = static_cast<std::uint64_t>(node->kind);
      for (const Node* child : node->children) hash = hash * golden + child->serial;
      for (const std::uint64_t index : node->indices) hash = hash * golden + index;
      return hash;
    }
  };
  struct SameForm {
    bool operator()(const Node* a, const Node* b) const {
      return a->kind == b->kind && a->children == b->children && a->indices == b->indices &&
             (a->kind != Kind::CONST_ARRAY || a->sort == b->sort);
    }
  };

  std::unordered_map<bitcraig_sort, SortNode> sorts_;
  std::deque<Node> nodes_;
  std::unordered_set<Node*, HashOfForm, SameForm> forms_;
  std::unordered_map<bitcraig_term, Node*> imported_;
  std::unordered_set<bitcraig_term> ids_;  // the handles that a node has taken
};

// A pointer to a node, or to anything else of a store, that keeps the store alive.
template <typename T>
class Reference {
 public:
  Reference() = default;
  explicit Reference(T* node) : node_(node) {
    if (node_ != nullptr) node_->store->owners++;
  }
  Reference(const Reference& other) : Reference(other.node_) {}
  Reference(Reference&& other) noexcept : node_(std::exchange(other.node_, nullptr)) {}
  Reference& operator=(Reference other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Reference() {
    if (node_ != nullptr && --node_->store->owners == 0) delete node_->store;
  }

  bool is_null() const { return node_ == nullptr; }
  // A handle of bitcraig.h that no other term or sort has, or 0.
  std::uint64_t id() const { return is_null() ? 0 : node_->store->id_of(node_); }
  friend bool operator==(const Reference& a, const Reference& b) { return a.node_ == b.node_; }
  friend bool operator!=(const Reference& a, const Reference& b) { return a.node_ != b.node_; }

  // These two are no part of Bitwuzla's interface.
  T* node() const {
    require(!is_null(), "the term or sort is null");
    return node_;
  }
  T* node_in(const Store& store) const {
    require(node()->store == &store, "the term or sort belongs to another manager");
    return node_;
  }

 private:
  T* node_ = nullptr;
};

template <typename Public, typename T>
std::vector<Public> wrap(const std::vector<T*>& nodes) {
  return {nodes.begin(), nodes.end()};
}

template <typename Public>
auto unwrap(const Store& store, const std::vector<Public>& references) {
  std::vector<decltype(references[0].node())> nodes;
  nodes.reserve(references.size());
  for (const Public& reference : references) nodes.push_back(reference.node_in(store));
  return nodes;
}

}  // namespace bitwuzla::detail

#endif
