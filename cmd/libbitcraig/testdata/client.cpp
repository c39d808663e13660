// Uses the stand-in for Bitwuzla's API as smt-switch does.
#include <bitwuzla/cpp/bitwuzla.h>

#include <iostream>
#include <sstream>
#include <unordered_set>

using bitwuzla::Bitwuzla;
using bitwuzla::Kind;
using bitwuzla::Option;
using bitwuzla::Options;
using bitwuzla::Result;
using bitwuzla::Sort;
using bitwuzla::Term;
using bitwuzla::TermManager;

// smt-switch has this, so the header must not.
template <>
struct std::hash<Kind> {
  std::size_t operator()(Kind kind) const { return static_cast<std::size_t>(kind); }
};

namespace {

int failures = 0;

void expect(bool holds, const char* what, int line) {
  if (!holds) {
    std::cout << "client.cpp:" << line << ": not " << what << '\n';
    failures++;
  }
}

bool throws(const std::function<void()>& call, const char* reason) {
  try {
    call();
  } catch (const bitwuzla::Exception& e) {
    return e.msg().find(reason) != std::string::npos;
  }
  return false;
}

#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__, __LINE__)
#define THROWS(reason, ...) EXPECT(throws([&] { __VA_ARGS__; }, reason))

// Builds t anew from what inspecting it tells, as a client does that moves terms between solvers.
Term rebuilt(TermManager& tm, const Term& t) {
  if (t.is_const() || t.is_value()) return t;
  std::vector<Term> children(t.num_children());
  for (std::size_t i = 0; i < children.size(); i++) children[i] = rebuilt(tm, t[i]);
  return t.kind() == Kind::CONST_ARRAY ? tm.mk_const_array(t.sort(), children[0]) : tm.mk_term(t.kind(), children, t.indices());
}

void test_operators() {
  TermManager tm;
  const Sort nibble = tm.mk_bv_sort(4);
  const Term x = tm.mk_bv_value_int64(nibble, -7);
  const Term y = tm.mk_bv_value(nibble, "3", 10);
  const Term yes = tm.mk_true();
  const Term no = tm.mk_false();
  const struct {
    Kind kind;
    std::vector<Term> args;
    const char* value;
    std::vector<std::uint64_t> indices = {};
  } cases[] = {
      {Kind::AND, {yes, yes, no}, "false"}, {Kind::OR, {yes, yes}, "true"}, {Kind::XOR, {yes, yes}, "false"},
      {Kind::NOT, {no}, "true"}, {Kind::IMPLIES, {yes, no}, "false"}, {Kind::IFF, {no, no}, "true"},
      {Kind::ITE, {no, x, y}, "#b0011"}, {Kind::EQUAL, {x, y}, "false"}, {Kind::DISTINCT, {x, y}, "true"},
      {Kind::BV_NOT, {x}, "#b0110"}, {Kind::BV_AND, {x, y}, "#b0001"}, {Kind::BV_OR, {x, y}, "#b1011"},
      {Kind::BV_XOR, {x, y}, "#b1010"}, {Kind::BV_NAND, {x, y}, "#b1110"}, {Kind::BV_NOR, {x, y}, "#b0100"},
      {Kind::BV_XNOR, {x, y}, "#b0101"}, {Kind::BV_COMP, {x, x}, "#b1"}, {Kind::BV_NEG, {x}, "#b0111"},
      {Kind::BV_ADD, {x, y}, "#b1100"}, {Kind::BV_SUB, {x, y}, "#b0110"}, {Kind::BV_MUL, {x, y}, "#b1011"},
      {Kind::BV_UDIV, {x, y}, "#b0011"}, {Kind::BV_UREM, {x, y}, "#b0000"}, {Kind::BV_SDIV, {x, y}, "#b1110"},
      {Kind::BV_SREM, {x, y}, "#b1111"}, {Kind::BV_SMOD, {x, y}, "#b0010"}, {Kind::BV_SHL, {x, y}, "#b1000"},
      {Kind::BV_SHR, {x, y}, "#b0001"}, {Kind::BV_ASHR, {x, y}, "#b1111"}, {Kind::BV_CONCAT, {x, y}, "#b10010011"},
      {Kind::BV_ULT, {x, y}, "false"}, {Kind::BV_ULE, {x, y}, "false"}, {Kind::BV_UGT, {x, y}, "true"},
      {Kind::BV_UGE, {x, y}, "true"}, {Kind::BV_SLT, {x, y}, "true"}, {Kind::BV_SLE, {x, y}, "true"},
      {Kind::BV_SGT, {x, y}, "false"}, {Kind::BV_SGE, {x, y}, "false"},
      {Kind::BV_ULT, {x, x}, "false"}, {Kind::BV_ULE, {x, x}, "true"}, {Kind::BV_UGT, {x, x}, "false"},
      {Kind::BV_UGE, {x, x}, "true"}, {Kind::BV_SLT, {x, x}, "false"}, {Kind::BV_SLE, {x, x}, "true"},
      {Kind::BV_SGT, {x, x}, "false"}, {Kind::BV_SGE, {x, x}, "true"},
      {Kind::BV_EXTRACT, {x}, "#b100", {3, 1}}, {Kind::BV_REPEAT, {x}, "#b10011001", {2}},
      {Kind::BV_ZERO_EXTEND, {x}, "#b01001", {1}}, {Kind::BV_SIGN_EXTEND, {x}, "#b11001", {1}},
      {Kind::BV_ROLI, {x}, "#b0011", {1}}, {Kind::BV_RORI, {x}, "#b1100", {1}},
  };
  Bitwuzla solver(tm);
  EXPECT(solver.check_sat() == Result::SAT);
  for (const auto& c : cases) {
    const Term t = tm.mk_term(c.kind, c.args, c.indices);
    expect(solver.get_value(t).str() == c.value && rebuilt(tm, t) == t, t.str().c_str(), __LINE__);
  }
}

void test_terms_outlive_their_manager() {
  Term call;
  EXPECT(call.is_null());
  {
    TermManager tm;
    const Sort own = tm.mk_uninterpreted_sort("U");
    const Sort array = tm.mk_array_sort(tm.mk_bv_sort(1), own);
    const Term u = tm.mk_const(own, "u");
    const Term v = tm.mk_const(own, "v");
    const Term f = tm.mk_const(tm.mk_fun_sort({own, array}, tm.mk_bool_sort()), "f");
    call = tm.substitute_term(tm.mk_term(Kind::APPLY, {f, u, tm.mk_const_array(array, u)}), {{u, v}});
    EXPECT(rebuilt(tm, call) == call && std::unordered_set<Term>{u, v, call[1]}.size() == 2);
  }
  EXPECT(call.str() == "(f v ((as const (Array (_ BitVec 1) U)) v))" && call.sort().is_bool());
  EXPECT(call[0].sort().fun_arity() == 2 && call[0].sort().fun_domain()[1] == call[2].sort());
  EXPECT(call[2].sort().array_index().bv_size() == 1 && call[2].sort().array_element().uninterpreted_symbol() == "U");
}

// It goes one way if the map is smaller than the term, and another if not.
void test_substitution() {
  TermManager tm;
  const Sort byte = tm.mk_bv_sort(8);
  const Term x = tm.mk_const(byte, "x");
  const Term y = tm.mk_const(byte, "y");
  const Term difference = tm.mk_term(Kind::BV_SUB, {tm.mk_term(Kind::BV_NEG, {x}), y});
  std::unordered_map<Term, Term> map{{x, y}, {y, x}};
  for (int extra = 0; extra < 6; extra++) {
    std::vector<Term> terms{difference, x};
    tm.substitute_terms(terms, map);
    EXPECT(terms[0].str() == "(bvsub (bvneg y) x)" && terms[1] == y);
    map.emplace(tm.mk_const(byte), x);
  }
  THROWS("another manager", TermManager().substitute_term(x, map));
}

void test_interpolants() {
  TermManager tm;
  Options options;
  options.set(Option::PRODUCE_INTERPOLANTS, true);
  options.set("interpolants-subst", "true");
  Bitwuzla solver(tm, options);
  Bitwuzla judge(tm);
  const Sort word = tm.mk_bv_sort(32);
  const Term x = tm.mk_const(word, "x");
  const Term y = tm.mk_const(word, "y");
  const Term z = tm.mk_const(word, "z");
  const Term first = tm.mk_term(Kind::BV_ULT, {x, y});

  // Each formula has a scope of its own. One is there twice, and one is true.
  const std::vector<Term> formulas{first, tm.mk_true(), tm.mk_term(Kind::BV_ULT, {y, z}), first, tm.mk_term(Kind::BV_ULT, {z, x})};
  std::vector<std::vector<Term>> parts;
  for (const Term& formula : formulas) {
    solver.push(1);
    solver.assert_formula(formula);
    parts.push_back({formula});
  }
  parts.pop_back();
  EXPECT(solver.check_sat() == Result::UNSAT);
  std::vector<Term> chain = solver.get_interpolants(parts);
  chain.insert(chain.begin(), tm.mk_true());
  chain.push_back(tm.mk_false());
  for (std::size_t i = 0; i < formulas.size(); i++) {
    EXPECT(judge.check_sat({chain.at(i), formulas[i], tm.mk_term(Kind::NOT, {rebuilt(tm, chain.at(i + 1))})}) == Result::UNSAT);
  }

  THROWS("cannot pop 6 of 5", solver.pop(6));
  solver.pop(4);
  std::ostringstream script;
  solver.print_formula(script, "smt2");
  EXPECT(script.str().find("(declare-fun y () (_ BitVec 32))\n(assert (bvult x y))\n(check-sat)") != std::string::npos);
  const Term same = tm.mk_term(Kind::EQUAL, {x, y});
  EXPECT(solver.check_sat({same}) == Result::UNSAT && solver.get_unsat_assumptions() == std::vector<Term>{same});
}

// The short interpolant of this query has @diff, for which there is no Kind.
void test_interpolant_of_arrays() {
  TermManager tm;
  Options options;
  options.set(Option::PRODUCE_INTERPOLANTS, true);
  options.set("interpolants-diff", "true");
  Bitwuzla solver(tm, options);
  const Sort index = tm.mk_bv_sort(3);
  const Sort array = tm.mk_array_sort(index, tm.mk_bv_sort(8));
  const Term a = tm.mk_const(array, "a");
  const Term b = tm.mk_const(array, "b");
  const Term j = tm.mk_const(index, "j");
  const Term k = tm.mk_const(index, "k");
  const auto differ_at = [&](const Term& at) {
    return tm.mk_term(Kind::DISTINCT, {tm.mk_term(Kind::ARRAY_SELECT, {a, at}), tm.mk_term(Kind::ARRAY_SELECT, {b, at})});
  };
  const Term stored = tm.mk_term(Kind::ARRAY_STORE, {b, tm.mk_const(index, "i"), tm.mk_const(array.array_element(), "x")});
  const Term in_one_cell = tm.mk_term(Kind::EQUAL, {a, stored});
  const Term in_two_cells = tm.mk_term(Kind::AND, {differ_at(j), differ_at(k), tm.mk_term(Kind::DISTINCT, {j, k})});
  EXPECT(solver.check_sat({in_one_cell, in_two_cells}) == Result::UNSAT);
  const Term interpolant = solver.get_interpolant({in_one_cell});
  EXPECT(interpolant.str().find("@diff") == std::string::npos);
  EXPECT(solver.check_sat({in_one_cell, tm.mk_term(Kind::NOT, {interpolant})}) == Result::UNSAT);
  EXPECT(solver.check_sat({interpolant, in_two_cells}) == Result::UNSAT);
}

void test_refusals() {
  TermManager tm;
  const Sort byte = tm.mk_bv_sort(8);
  const Term x = tm.mk_const(byte);
  THROWS("floating-point", tm.mk_fp_sort(8, 24));
  THROWS("quantifiers", tm.mk_var(byte, "x"));
  THROWS("quantifiers", tm.mk_term(Kind::FORALL, {x, tm.mk_true()}));
  THROWS("argument 1 of not", tm.mk_term(Kind::NOT, {x}));
  THROWS("too large", tm.mk_bv_sort((1ULL << 32U) + 8));
  THROWS("another manager", TermManager().mk_const(byte));
  THROWS("another manager", TermManager().mk_term(Kind::BV_NOT, {x}));
  THROWS("null", Term().kind());
  THROWS("no child 0", x[0]);
  THROWS("an array", byte.array_index());
  THROWS("seed", Options().set("seed", "many"));
  EXPECT(Options().is_valid("produce-models") && !Options().is_valid("produce-nothing"));
}

}  // namespace

int main() try {
  test_operators();
  test_terms_outlive_their_manager();
  test_substitution();
  test_interpolants();
  test_interpolant_of_arrays();
  test_refusals();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& e) {
  std::cout << "client.cpp: " << e.what() << '\n';
  return 1;
}
