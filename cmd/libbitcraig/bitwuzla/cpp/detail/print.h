// Writes nodes in SMT-LIB, in the form that they were given.
#ifndef BITCRAIG_BITWUZLA_CPP_DETAIL_PRINT_H
#define BITCRAIG_BITWUZLA_CPP_DETAIL_PRINT_H

#include <bitwuzla/cpp/detail/store.h>

#include <map>
#include <ostream>

namespace bitwuzla::detail {

inline int checked_base(std::uint64_t base) {
  require(base == 2 || base == 10 || base == 16, "the base must be 2, 10 or 16");
  return static_cast<int>(base);
}

inline std::string padded(const std::string& digits, std::size_t length) {
  return std::string(length - std::min(length, digits.size()), '0') + digits;
}

// The digits of a value.  In base 2 there is one for each bit.
inline std::string digits(Node* value, int base) {
  return padded(text(bitcraig_digits(value->handle, base)), base == 2 ? value->store->sort_of(value)->width : 0);
}

// The sign, the exponent and the significand of a float, as bit-vectors.
inline Nodes fields(Node* value) {
  Store& store = *value->store;
  const std::string bits = digits(value, 2);
  const std::size_t exponent = value->sort->exponent;
  Nodes all;
  for (const std::string& field : {bits.substr(0, 1), bits.substr(1, exponent), bits.substr(1 + exponent)}) {
    all.push_back(store.import(bitcraig_number(bitcraig_bitvec_sort(store.manager, narrow(field.size())), field.c_str(), 2)));
  }
  return all;
}

inline std::string text_of(const SortNode* sort) { return text(bitcraig_print_sort(sort->handle)); }

inline std::string text_of_leaf(Node* leaf, int base) {
  const SortNode* sort = leaf->store->sort_of(leaf);
  if (leaf->kind != Kind::VALUE || sort->width == 0) return text(bitcraig_print(leaf->handle));
  if (sort->kind == BITCRAIG_FLOAT) {
    std::string all = "(fp";
    for (Node* field : fields(leaf)) all += " " + text_of_leaf(field, base == 16 ? 2 : base);
    return all + ")";
  }
  if (base == 10) return "(_ bv" + digits(leaf, 10) + " " + std::to_string(sort->width) + ")";
  return base == 16 && sort->width % 4 == 0 ? "#x" + padded(digits(leaf, 16), sort->width / 4) : "#b" + digits(leaf, 2);
}

// What set_bv_format and set_letify have left in a stream.  A new stream has zeros.
inline long& base_of(std::ostream& out) {
  static const int slot = std::ios_base::xalloc();
  return out.iword(slot);
}
inline long& shuns_lets(std::ostream& out) {
  static const int slot = std::ios_base::xalloc();
  return out.iword(slot);
}

class Printer {
 public:
  explicit Printer(std::ostream& out)
      : out_(out), base_(base_of(out) == 0 ? 2 : static_cast<int>(base_of(out))), has_lets_(shuns_lets(out) == 0) {}

  void term(Node* root) {
    walk({root}, [&](const Node* node) {
      if (node->symbol && node->symbol->find("_let") != std::string::npos) taken_.insert(text(bitcraig_print(node->handle)));
    });
    scope(root);
  }

  // Writes a script that pushes after each of the given numbers of formulas.
  void script(const Nodes& formulas, const std::vector<std::size_t>& pushes) {
    declarations(formulas);
    auto push = pushes.begin();
    for (std::size_t i = 0; i < formulas.size(); i++) {
      for (; push != pushes.end() && *push == i; ++push) out_ << "(push 1)\n";
      out_ << "(assert ";
      term(formulas[i]);
      out_ << ")\n";
    }
    out_ << "(check-sat)\n(exit)\n";
  }

 private:
  using Names = std::unordered_map<const Node*, std::string>;

  // A let cannot leave the binder of its variables, so each body has lets of its own.
  void scope(Node* root) {
    Nodes order;
    std::unordered_map<const Node*, std::size_t> uses;
    walk({root}, [](const Node* node) { return !node->binds(); }, [&](Node* node) {
      order.push_back(node);
      if (node->binds()) return;
      for (const Node* child : node->children) uses[child]++;
    });
    Names names;
    for (Node* node : order) {
      if (!has_lets_ || uses[node] < 2 || node->children.empty()) continue;
      const std::string name = new_name();
      out_ << "(let ((" << name << ' ';
      write(node, names);
      out_ << ")) ";
      names[node] = name;
    }
    write(root, names);
    out_ << std::string(names.size(), ')');
  }

  std::string new_name() {
    for (;;) {
      std::string name = "_let" + std::to_string(lets_++);
      if (taken_.count(name) == 0 && taken_.count('|' + name + '|') == 0) return name;
    }
  }

  void write(Node* root, const Names& names) {
    // Each node comes with the text before it.  Null closes a parenthesis.
    for (std::vector<std::pair<Node*, const char*>> todo{{root, ""}}; !todo.empty();) {
      const auto [node, before] = todo.back();
      todo.pop_back();
      out_ << before;
      if (node == nullptr) continue;
      const Nodes& children = node->children;
      if (const auto name = names.find(node); name != names.end()) {
        out_ << name->second;
      } else if (children.empty()) {
        out_ << text_of_leaf(node, base_);
      } else if (node->binds()) {
        out_ << '(' << info(node->kind).name << " ((" << text_of_leaf(children[0], base_) << ' ' << text_of(children[0]->sort) << ")) ";
        scope(children[1]);
        out_ << ')';
      } else {
        out_ << '(' << head(node);
        todo.emplace_back(nullptr, ")");
        for (auto child = children.rbegin(); child != children.rend(); ++child) todo.emplace_back(*child, " ");
        if (node->kind == Kind::APPLY) todo.back().second = "";
      }
    }
  }

  static std::string head(const Node* node) {
    if (node->kind == Kind::APPLY) return "";
    if (node->kind == Kind::CONST_ARRAY) return "(as const " + text_of(node->sort) + ")";
    std::string name = info(node->kind).name;
    for (const std::uint64_t index : node->indices) name += " " + std::to_string(index);
    return node->indices.empty() ? name : "(_ " + name + ")";
  }

  void declarations(const Nodes& formulas) {
    std::map<std::uint64_t, Node*> symbols;  // oldest first
    std::map<std::uint64_t, const SortNode*> sorts;
    bool has_quantifier = false;
    walk(formulas, [&](Node* node) {
      has_quantifier = has_quantifier || node->kind == Kind::EXISTS;
      if (node->kind == Kind::CONSTANT) symbols[node->serial] = node;
      for (std::vector<SortNode*> todo{node->store->sort_of(node)}; !todo.empty();) {
        const SortNode* sort = todo.back();
        todo.pop_back();
        if (!sorts.emplace(sort->handle, sort).second || sort->range == nullptr) continue;
        todo.insert(todo.end(), sort->domain.begin(), sort->domain.end());
        todo.push_back(sort->range);
      }
    });
    const auto theory = [&](const char* letters, int kind, int other_kind) {
      const auto is_of_it = [&](const auto& entry) { return entry.second->kind == kind || entry.second->kind == other_kind; };
      return std::string(std::any_of(sorts.begin(), sorts.end(), is_of_it) ? letters : "");
    };
    const std::string theories = theory("A", BITCRAIG_ARRAY, 0) + theory("UF", BITCRAIG_FUNCTION, BITCRAIG_DECLARED) +
                                 theory("BV", BITCRAIG_BITVEC, 0) + theory("FP", BITCRAIG_FLOAT, BITCRAIG_ROUNDING_MODE);
    out_ << "(set-logic " << (theories.empty() ? "ALL" : has_quantifier ? theories : "QF_" + theories) << ")\n";

    for (const auto& [handle, sort] : sorts) {
      if (sort->kind == BITCRAIG_DECLARED) out_ << "(declare-sort " << declared("sort", text_of(sort)) << " 0)\n";
    }
    for (const auto& [serial, symbol] : symbols) declare(symbol);
  }

  void declare(Node* symbol) {
    const std::string name = declared("symbol", text_of_leaf(symbol, base_));
    const SortNode* sort = symbol->sort;
    if (sort->kind != BITCRAIG_FUNCTION) {
      out_ << "(declare-const " << name << ' ' << text_of(sort) << ")\n";
      return;
    }
    out_ << "(declare-fun " << name << " (";
    for (std::size_t i = 0; i < sort->domain.size(); i++) out_ << (i > 0 ? " " : "") << text_of(sort->domain[i]);
    out_ << ") " << text_of(sort->range) << ")\n";
  }

  // Passes on a name, if a script can declare it.
  std::string declared(const std::string& what, std::string name) {
    const std::string bare = name.front() == '|' ? name.substr(1, name.size() - 2) : name;
    if (bare.find('|') != std::string::npos) throw Exception("a script cannot spell the " + what + " " + name);
    if (!declared_.insert(what + bare).second) throw Exception("a script cannot tell apart two " + what + "s named " + name);
    return name;
  }

  std::ostream& out_;
  const int base_;
  const bool has_lets_;
  std::size_t lets_ = 0;
  std::unordered_set<std::string> taken_;
  std::unordered_set<std::string> declared_;
};

}  // namespace bitwuzla::detail

#endif
