// bitcraig under the names of Bitwuzla's C++ API, as far as smt-switch calls
// them.  It is not Bitwuzla, and has none of its code: all of it is in this
// header, on top of bitcraig.h.
//
// What bitcraig lacks, such as floats and quantifiers, throws an Exception that
// names it.  A TermManager, its terms and its solvers belong to one thread at a
// time.  Terms and sorts may outlive their TermManager.
#ifndef BITCRAIG_BITWUZLA_H
#define BITCRAIG_BITWUZLA_H

#include <bitcraig.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace bitwuzla {

class Exception : public std::exception {
 public:
  explicit Exception(const std::string& message)
      : message_(std::make_shared<const std::string>(message)) {}
  const std::string& msg() const { return *message_; }
  const char* what() const noexcept override { return message_->c_str(); }

 private:
  std::shared_ptr<const std::string> message_;  // so that a copy cannot throw
};

enum class Result { UNKNOWN = BITCRAIG_UNKNOWN, SAT = BITCRAIG_SAT, UNSAT = BITCRAIG_UNSAT };

// Each kind that is an operator, with its name in bitcraig.h.  Of two kinds
// with one name, Term::kind gives the first.
#define BITCRAIG_OPERATORS(X)                                                                  \
  X(AND, "and") X(OR, "or") X(XOR, "xor") X(NOT, "not") X(IMPLIES, "=>") X(ITE, "ite")         \
  X(EQUAL, "=") X(IFF, "=") X(DISTINCT, "distinct") X(APPLY, "apply")                          \
  X(ARRAY_SELECT, "select") X(ARRAY_STORE, "store")                                            \
  X(BV_NOT, "bvnot") X(BV_AND, "bvand") X(BV_OR, "bvor") X(BV_XOR, "bvxor")                    \
  X(BV_NAND, "bvnand") X(BV_NOR, "bvnor") X(BV_XNOR, "bvxnor") X(BV_COMP, "bvcomp")            \
  X(BV_NEG, "bvneg") X(BV_ADD, "bvadd") X(BV_SUB, "bvsub") X(BV_MUL, "bvmul")                  \
  X(BV_UDIV, "bvudiv") X(BV_UREM, "bvurem") X(BV_SDIV, "bvsdiv") X(BV_SREM, "bvsrem")          \
  X(BV_SMOD, "bvsmod") X(BV_SHL, "bvshl") X(BV_SHR, "bvlshr") X(BV_ASHR, "bvashr")             \
  X(BV_ULT, "bvult") X(BV_ULE, "bvule") X(BV_UGT, "bvugt") X(BV_UGE, "bvuge")                  \
  X(BV_SLT, "bvslt") X(BV_SLE, "bvsle") X(BV_SGT, "bvsgt") X(BV_SGE, "bvsge")                  \
  X(BV_CONCAT, "concat") X(BV_EXTRACT, "extract") X(BV_REPEAT, "repeat")                       \
  X(BV_ZERO_EXTEND, "zero_extend") X(BV_SIGN_EXTEND, "sign_extend")                            \
  X(BV_ROLI, "rotate_left") X(BV_RORI, "rotate_right")

enum class Kind {
#define BITCRAIG_KIND(kind, name) kind,
  BITCRAIG_OPERATORS(BITCRAIG_KIND)
#undef BITCRAIG_KIND
  CONSTANT,  // a symbol
  VALUE,
  CONST_ARRAY,
  FORALL,
  EXISTS,
};

enum class Option {
  PRODUCE_INTERPOLANTS,
  PRODUCE_MODELS,
  PRODUCE_UNSAT_ASSUMPTIONS,
  PRODUCE_UNSAT_CORES,
  TIME_LIMIT_PER,  // milliseconds
};

namespace detail {

inline constexpr const char* operator_names[] = {
#define BITCRAIG_NAME(kind, name) name,
    BITCRAIG_OPERATORS(BITCRAIG_NAME)
#undef BITCRAIG_NAME
};
#undef BITCRAIG_OPERATORS

[[noreturn]] inline void unsupported(const std::string& what) {
  throw Exception("bitcraig does not support " + what);
}

// These pass on the result of a C call, or throw its error.
template <typename T>
T made(T handle_or_pointer) {
  if (!handle_or_pointer) throw Exception(bitcraig_error());
  return handle_or_pointer;
}
inline int done(int status) {
  if (status == BITCRAIG_ERROR) throw Exception(bitcraig_error());
  return status;
}
template <typename T>
std::unique_ptr<T[], void (*)(void*)> owned(T* result) {
  return {made(result), bitcraig_free};
}
inline std::string text(char* result) { return owned(result).get(); }

inline int narrow(std::uint64_t n) {
  if (n > INT_MAX) throw Exception("the width or index " + std::to_string(n) + " is too large");
  return static_cast<int>(n);
}

inline Kind kind_named(std::string_view name) {
  if (name == "symbol") return Kind::CONSTANT;
  if (name == "constant" || name == "element") return Kind::VALUE;
  if (name == "const") return Kind::CONST_ARRAY;
  const auto* found = std::find(std::begin(operator_names), std::end(operator_names), name);
  if (found == std::end(operator_names)) throw Exception("no Kind stands for " + std::string(name));
  return static_cast<Kind>(found - std::begin(operator_names));
}

// What we have learned of a sort or a term.  Clients ask the same of each many
// times, and a call into the library costs far more than a look here.
struct SortNode {
  bitcraig_sort handle = 0;
  int kind = 0;
  int width = 0;
  std::optional<std::string> name;
};
struct TermNode {
  bitcraig_term handle = 0;
  std::optional<Kind> kind;
  SortNode* sort = nullptr;
  std::optional<std::vector<TermNode*>> children;
  std::uint64_t last_walk = 0;
};

// A manager, which lives as long as any of its terms, sorts or solvers.
class Store {
 public:
  Store() : manager(made(bitcraig_manager_new())) {}
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store() { bitcraig_manager_free(manager); }

  SortNode* sort(bitcraig_sort handle) {
    SortNode& node = sorts_[made(handle)];
    if (node.handle == 0) {
      node.kind = done(bitcraig_sort_kind(handle));
      if (node.kind == BITCRAIG_BITVEC) node.width = done(bitcraig_sort_width(handle));
      node.handle = handle;
    }
    return &node;
  }
  bool has(bitcraig_sort handle) const { return sorts_.count(handle) != 0; }
  TermNode* term(bitcraig_term handle) {
    TermNode& node = terms_[made(handle)];
    node.handle = handle;
    return &node;
  }
  const std::vector<TermNode*>& children(TermNode& node) {
    if (!node.children) {
      const auto args = owned(bitcraig_args(node.handle));
      std::vector<TermNode*> nodes;
      for (std::size_t i = 0; args[i] != 0; i++) nodes.push_back(term(args[i]));
      node.children = std::move(nodes);
    }
    return *node.children;
  }

  // IC3 negates and conjoins the same literals over and over, so we remember
  // the last applications to one or two terms.  With one, second is 0.
  TermNode* apply(const char* op, bitcraig_term first, bitcraig_term second) {
    Application& slot = recent_[((first * 0x9e3779b1U) ^ (second * 0x85ebca6bU) ^ std::hash<const char*>{}(op)) % recent_.size()];
    if (slot.op != op || slot.args[0] != first || slot.args[1] != second) {
      const bitcraig_term args[] = {first, second};
      slot = {op, {first, second}, term(bitcraig_apply(manager, op, second == 0 ? 1 : 2, args))};
    }
    return slot.result;
  }

  // Returns the terms under roots, each once, unless there are more than limit.
  std::optional<std::vector<TermNode*>> few_subterms(const std::vector<bitcraig_term>& roots, std::size_t limit) {
    std::vector<TermNode*> found;
    const auto visit = [&, walk = ++walks_](TermNode* node) {
      if (std::exchange(node->last_walk, walk) != walk) found.push_back(node);
    };
    for (const bitcraig_term root : roots) {
      const auto known = terms_.find(root);
      if (known == terms_.end()) throw Exception("the term is null, or belongs to another manager");
      visit(&known->second);
    }
    for (std::size_t next = 0; next < found.size(); next++) {
      if (found.size() > limit) return std::nullopt;
      for (TermNode* child : children(*found[next])) visit(child);
    }
    return found;
  }

  const bitcraig_manager manager;

 private:
  struct Application {
    const char* op;
    bitcraig_term args[2];
    TermNode* result;
  };
  std::array<Application, 8191> recent_{};  // a prime, and small enough for the processor's cache

  friend class SharedStorePtr;
  std::size_t owners_ = 0;
  std::uint64_t walks_ = 0;
  std::unordered_map<bitcraig_sort, SortNode> sorts_;
  std::unordered_map<bitcraig_term, TermNode> terms_;
};

// A shared_ptr whose count is not atomic, since each copy of a term changes it.
class SharedStorePtr {
 public:
  SharedStorePtr() = default;
  explicit SharedStorePtr(Store* store) : store_(store) {
    if (store_ != nullptr) store_->owners_++;
  }
  SharedStorePtr(const SharedStorePtr& other) : SharedStorePtr(other.store_) {}
  SharedStorePtr(SharedStorePtr&& other) noexcept : store_(std::exchange(other.store_, nullptr)) {}
  SharedStorePtr& operator=(SharedStorePtr other) noexcept {
    std::swap(store_, other.store_);
    return *this;
  }
  ~SharedStorePtr() {
    if (store_ != nullptr && --store_->owners_ == 0) delete store_;
  }
  Store* operator->() const { return store_; }
  explicit operator bool() const { return store_ != nullptr; }

 private:
  Store* store_ = nullptr;
};

// What Sort and Term have in common.
template <typename Node>
class Reference {
 public:
  Reference() = default;
  Reference(SharedStorePtr store, Node* node) : store_(std::move(store)), node_(node) {}

  bool is_null() const { return !store_; }
  // The handle of bitcraig.h, or 0.
  std::uint64_t id() const { return is_null() ? 0 : node_->handle; }
  bool operator==(const Reference& other) const { return id() == other.id(); }
  bool operator!=(const Reference& other) const { return id() != other.id(); }

 protected:
  Node& node() const {
    if (is_null()) throw Exception("the term or sort is null");
    return *node_;
  }
  const SharedStorePtr& store() const { return store_; }

 private:
  SharedStorePtr store_;
  Node* node_ = nullptr;
};

template <typename T>
std::vector<std::uint64_t> ids(const std::vector<T>& references) {
  std::vector<std::uint64_t> handles;
  handles.reserve(references.size());
  for (const T& reference : references) handles.push_back(reference.id());
  return handles;
}

}  // namespace detail

class Sort : public detail::Reference<detail::SortNode> {
 public:
  using Reference::Reference;

  bool is_bool() const { return is(BITCRAIG_BOOL); }
  bool is_bv() const { return is(BITCRAIG_BITVEC); }
  bool is_array() const { return is(BITCRAIG_ARRAY); }
  bool is_fun() const { return is(BITCRAIG_FUNCTION); }
  bool is_uninterpreted() const { return is(BITCRAIG_DECLARED); }
  bool is_fp() const { return false; }

  std::uint64_t bv_size() const { return static_cast<std::uint64_t>(need(BITCRAIG_BITVEC, "a bit-vector").width); }
  Sort array_index() const { return domain(need(BITCRAIG_ARRAY, "an array")).front(); }
  Sort array_element() const { return range(need(BITCRAIG_ARRAY, "an array")); }
  std::vector<Sort> fun_domain() const { return domain(need(BITCRAIG_FUNCTION, "a function")); }
  Sort fun_codomain() const { return range(need(BITCRAIG_FUNCTION, "a function")); }
  std::size_t fun_arity() const { return fun_domain().size(); }
  std::optional<std::string> uninterpreted_symbol() const { return need(BITCRAIG_DECLARED, "an uninterpreted value").name; }
  std::string str() const { return detail::text(bitcraig_print_sort(node().handle)); }

 private:
  bool is(int kind) const { return !is_null() && node().kind == kind; }
  const detail::SortNode& need(int kind, const char* what) const {
    if (!is(kind)) throw Exception(std::string("expected the sort of ") + what + ", found " + str());
    return node();
  }
  Sort range(const detail::SortNode& of) const { return {store(), store()->sort(bitcraig_sort_range(of.handle))}; }
  std::vector<Sort> domain(const detail::SortNode& of) const {
    const auto handles = detail::owned(bitcraig_sort_domain(of.handle));
    std::vector<Sort> sorts;
    for (std::size_t i = 0; handles[i] != 0; i++) sorts.emplace_back(store(), store()->sort(handles[i]));
    return sorts;
  }
};

class Term : public detail::Reference<detail::TermNode> {
 public:
  using Reference::Reference;

  // A derived operator is written with others: BV_UGT comes back as BV_ULT.
  Kind kind() const {
    detail::TermNode& n = node();
    if (!n.kind) n.kind = detail::kind_named(detail::made(bitcraig_op(n.handle)));
    return *n.kind;
  }
  Sort sort() const {
    detail::TermNode& n = node();
    if (n.sort == nullptr) n.sort = store()->sort(bitcraig_sort_of(n.handle));
    return {store(), n.sort};
  }

  bool is_const() const { return !is_null() && kind() == Kind::CONSTANT; }
  bool is_value() const { return !is_null() && kind() == Kind::VALUE; }
  bool is_variable() const { return false; }
  bool is_bv_value_one() const {
    return is_value() && sort().is_bv() && detail::text(bitcraig_digits(id(), 2)) == "1";
  }

  std::size_t num_children() const { return child_nodes().size(); }
  Term operator[](std::size_t i) const {
    if (i >= num_children()) throw Exception("the term has no child " + std::to_string(i));
    return {store(), child_nodes()[i]};
  }
  std::size_t num_indices() const { return indices().size(); }
  std::vector<std::uint64_t> indices() const {
    int room[2] = {};
    return {room, room + (is_value() ? 0 : detail::done(bitcraig_indices(id(), room)))};
  }
  std::string str() const { return detail::text(bitcraig_print(node().handle)); }

 private:
  const std::vector<detail::TermNode*>& child_nodes() const {
    detail::TermNode& n = node();
    return store()->children(n);
  }
};

inline std::ostream& operator<<(std::ostream& out, const Sort& sort) { return out << sort.str(); }
inline std::ostream& operator<<(std::ostream& out, const Term& term) { return out << term.str(); }

}  // namespace bitwuzla

// smt-switch takes the hash for an id, and defines hash<Kind> itself.
template <>
struct std::hash<bitwuzla::Sort> {
  std::size_t operator()(const bitwuzla::Sort& sort) const noexcept { return sort.id(); }
};
template <>
struct std::hash<bitwuzla::Term> {
  std::size_t operator()(const bitwuzla::Term& term) const noexcept { return term.id(); }
};

namespace bitwuzla {

class TermManager {
 public:
  TermManager() = default;
  TermManager(const TermManager&) = delete;
  TermManager& operator=(const TermManager&) = delete;

  Sort mk_bool_sort() { return sort(bitcraig_bool_sort(store_->manager)); }
  Sort mk_bv_sort(std::uint64_t size) { return sort(bitcraig_bitvec_sort(store_->manager, detail::narrow(size))); }
  Sort mk_array_sort(const Sort& index, const Sort& element) { return sort(bitcraig_array_sort(own(index), element.id())); }
  Sort mk_fun_sort(const std::vector<Sort>& domain, const Sort& codomain) {
    return sort(bitcraig_function_sort(domain.size(), detail::ids(domain).data(), own(codomain)));
  }
  Sort mk_uninterpreted_sort(const std::optional<std::string>& symbol = std::nullopt) {
    detail::SortNode* node = store_->sort(bitcraig_declare_sort(store_->manager, named(symbol).c_str()));
    node->name = symbol;
    return {store_, node};
  }
  Sort mk_fp_sort(std::uint64_t /*exponent*/, std::uint64_t /*significand*/) { detail::unsupported("floating-point numbers"); }
  Sort mk_rm_sort() { detail::unsupported("floating-point rounding modes"); }

  Term mk_true() { return term(bitcraig_bool(store_->manager, 1)); }
  Term mk_false() { return term(bitcraig_bool(store_->manager, 0)); }
  Term mk_bv_value_int64(const Sort& of, std::int64_t value) { return term(bitcraig_int(own(of), value)); }
  Term mk_bv_value(const Sort& of, const std::string& digits, std::uint64_t base = 2) {
    return term(bitcraig_number(own(of), digits.c_str(), detail::narrow(base)));
  }
  Term mk_const_array(const Sort& of, const Term& element) { return term(bitcraig_const_array(own(of), element.id())); }
  Term mk_const(const Sort& of, const std::optional<std::string>& symbol = std::nullopt) {
    return term(bitcraig_declare(own(of), named(symbol).c_str()));
  }
  Term mk_var(const Sort& /*of*/, const std::optional<std::string>& /*symbol*/ = std::nullopt) {
    detail::unsupported("quantifiers, or the variables that they bind");
  }

  Term mk_term(Kind kind, const std::vector<Term>& args, const std::vector<std::uint64_t>& indices = {}) {
    if (kind == Kind::FORALL || kind == Kind::EXISTS) detail::unsupported("quantifiers");
    const auto row = static_cast<std::size_t>(kind);
    if (row >= std::size(detail::operator_names)) throw Exception("the kind is no operator");
    const char* op = detail::operator_names[row];
    if (indices.empty() && (args.size() == 1 || (args.size() == 2 && !args[1].is_null()))) {
      return {store_, store_->apply(op, args[0].id(), args.size() == 2 ? args[1].id() : 0)};
    }
    if (indices.empty()) return term(bitcraig_apply(store_->manager, op, args.size(), detail::ids(args).data()));
    if (args.size() != 1) throw Exception(std::string(op) + " with indices takes 1 argument");
    own(args[0].sort());
    std::vector<int> narrowed(indices.size());
    std::transform(indices.begin(), indices.end(), narrowed.begin(), detail::narrow);
    return term(bitcraig_apply_indexed(op, narrowed.size(), narrowed.data(), args[0].id()));
  }

  Term substitute_term(const Term& root, const std::unordered_map<Term, Term>& map) {
    std::vector<Term> roots{root};
    substitute_terms(roots, map);
    return roots[0];
  }
  void substitute_terms(std::vector<Term>& roots, const std::unordered_map<Term, Term>& map) {
    std::vector<bitcraig_term> from;
    std::vector<bitcraig_term> to;
    const auto replace = [&](const std::pair<const Term, Term>& pair) {
      from.push_back(pair.first.id());
      to.push_back(pair.second.id());
    };
    // A model checker renames each small atom with a map of all its symbols.
    const std::vector<bitcraig_term> handles = detail::ids(roots);
    if (const auto subterms = store_->few_subterms(handles, map.size())) {
      for (detail::TermNode* node : *subterms) {
        if (const auto pair = map.find(Term(store_, node)); pair != map.end()) replace(*pair);
      }
    } else {
      std::for_each(map.begin(), map.end(), replace);
    }
    roots = terms(bitcraig_substitute(store_->manager, handles.size(), handles.data(), from.size(), from.data(), to.data()));
  }

 private:
  friend class Bitwuzla;
  explicit TermManager(detail::SharedStorePtr store) : store_(std::move(store)) {}

  // For the calls that take their manager from a sort.
  bitcraig_sort own(const Sort& of) const {
    if (!store_->has(of.id())) throw Exception("the sort is null, or belongs to another manager");
    return of.id();
  }
  std::string named(const std::optional<std::string>& symbol) { return symbol ? *symbol : "@t" + std::to_string(unnamed_++); }
  Sort sort(bitcraig_sort handle) const { return {store_, store_->sort(handle)}; }
  Term term(bitcraig_term handle) const { return {store_, store_->term(handle)}; }
  std::vector<Term> terms(bitcraig_term* list) const {
    const auto handles = detail::owned(list);
    std::vector<Term> all;
    for (std::size_t i = 0; handles[i] != 0; i++) all.push_back(term(handles[i]));
    return all;
  }

  detail::SharedStorePtr store_{new detail::Store};
  std::uint64_t unnamed_ = 0;
};

// By name, these are the options of `bitcraig --help`.
class Options {
 public:
  bool is_valid(const std::string& name) const { return bitcraig_check_option(name.c_str(), nullptr) == BITCRAIG_OK; }
  void set(const std::string& name, const std::string& value) {
    if (bitcraig_check_option(name.c_str(), value.c_str()) == BITCRAIG_ERROR) {
      // smt-switch shows what follows the parenthesis, from the comma on.
      throw Exception(std::string("in Options::set(), ") + bitcraig_error());
    }
    values_[name] = value;
  }
  void set(Option option, std::uint64_t value) {
    const char* flag = value != 0 ? "true" : "false";
    switch (option) {
      case Option::PRODUCE_INTERPOLANTS: return set("produce-interpolants", flag);
      case Option::PRODUCE_MODELS: return set("produce-models", flag);
      case Option::PRODUCE_UNSAT_ASSUMPTIONS: return set("produce-unsat-assumptions", flag);
      case Option::PRODUCE_UNSAT_CORES: return set("produce-unsat-cores", flag);
      case Option::TIME_LIMIT_PER: return set("time-limit-per", std::to_string(value));
    }
  }

 private:
  friend class Bitwuzla;
  std::map<std::string, std::string> values_;
};

class Bitwuzla {
 public:
  explicit Bitwuzla(TermManager& manager, const Options& options = {})
      : manager_(manager.store_), solver_(make(manager, options)) {}
  Bitwuzla(const Bitwuzla&) = delete;
  Bitwuzla& operator=(const Bitwuzla&) = delete;
  ~Bitwuzla() { bitcraig_solver_free(solver_); }

  void assert_formula(const Term& formula) {
    detail::done(bitcraig_assert(solver_, formula.id()));
    assertions_.push_back(formula.id());
  }
  void push(std::uint64_t levels) {
    for (; levels > 0; levels--) {
      detail::done(bitcraig_push(solver_));
      scopes_.push_back(assertions_.size());
    }
  }
  void pop(std::uint64_t levels) {
    if (levels > scopes_.size()) {
      throw Exception("cannot pop " + std::to_string(levels) + " of " + std::to_string(scopes_.size()) + " levels");
    }
    for (; levels > 0; levels--) {
      detail::done(bitcraig_pop(solver_));
      assertions_.resize(scopes_.back());
      scopes_.pop_back();
    }
  }

  Result check_sat(const std::vector<Term>& assumptions = {}) {
    return static_cast<Result>(detail::done(bitcraig_check(solver_, assumptions.size(), detail::ids(assumptions).data())));
  }
  Term get_value(const Term& term) { return manager_.term(bitcraig_value(solver_, term.id())); }
  std::vector<Term> get_unsat_assumptions() { return manager_.terms(bitcraig_failed_assumptions(solver_)); }
  std::vector<Term> get_unsat_core() { return manager_.terms(bitcraig_core(solver_)); }

  Term get_interpolant(const std::vector<Term>& a) { return get_interpolants({a}).front(); }
  std::vector<Term> get_interpolants(const std::vector<std::vector<Term>>& parts) {
    std::vector<std::size_t> sizes;
    std::vector<bitcraig_term> formulas;
    for (const std::vector<Term>& part : parts) {
      sizes.push_back(part.size());
      for (const Term& formula : part) formulas.push_back(formula.id());
    }
    return manager_.terms(bitcraig_sequence(solver_, sizes.size(), sizes.data(), formulas.data()));
  }

  void print_formula(std::ostream& out, const std::string& format = "smt2") const {
    if (format != "smt2") detail::unsupported("printing as " + format);
    out << detail::text(bitcraig_print_script(manager_.store_->manager, assertions_.size(), assertions_.data()));
  }

 private:
  static bitcraig_solver make(const TermManager& manager, const Options& options) {
    std::vector<std::string> settings;
    for (const auto& [name, value] : options.values_) settings.emplace_back(name).append("=").append(value);
    settings.emplace_back("interpolants-diff=false");  // no Kind stands for @diff
    std::vector<const char*> pointers(settings.size());
    std::transform(settings.begin(), settings.end(), pointers.begin(), [](const std::string& s) { return s.c_str(); });
    return detail::made(bitcraig_solver_new(manager.store_->manager, pointers.size(), pointers.data()));
  }

  TermManager manager_;  // shares the store, and so keeps it alive
  bitcraig_solver solver_;
  std::vector<bitcraig_term> assertions_;
  std::vector<std::size_t> scopes_;  // how many assertions lie below each
};

}  // namespace bitwuzla

#endif
