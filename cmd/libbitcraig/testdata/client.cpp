// Uses Bitwuzla's C++ interface, as smt-switch and JavaSMT do.
#include <bitwuzla/cpp/bitwuzla.h>
#include <bitwuzla/cpp/parser.h>

#include <iostream>
#include <sstream>
#include <unordered_set>

using bitwuzla::Bitwuzla;
using bitwuzla::Kind;
using bitwuzla::Option;
using bitwuzla::Options;
using bitwuzla::Result;
using bitwuzla::RoundingMode;
using bitwuzla::Sort;
using bitwuzla::Term;
using bitwuzla::TermManager;
using bitwuzla::parser::Parser;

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
  const Sort tiny = tm.mk_fp_sort(3, 3);
  const Term up = tm.mk_rm_value(RoundingMode::RTP);
  const Term minus = tm.mk_fp_value(tiny, up, "-3");
  const Term two = tm.mk_fp_value(tiny, up, "4", "2");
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
      {Kind::BV_INC, {x}, "#b1010"}, {Kind::BV_DEC, {x}, "#b1000"}, {Kind::BV_ROL, {x, y}, "#b1100"}, {Kind::BV_ROR, {x, y}, "#b0011"},
      {Kind::BV_REDAND, {x}, "#b0"}, {Kind::BV_REDOR, {x}, "#b1"}, {Kind::BV_REDXOR, {x}, "#b0"}, {Kind::BV_NEG_OVERFLOW, {x}, "false"},
      {Kind::BV_UADD_OVERFLOW, {x, x}, "true"}, {Kind::BV_SADD_OVERFLOW, {x, y}, "false"}, {Kind::BV_USUB_OVERFLOW, {x, y}, "false"},
      {Kind::BV_SSUB_OVERFLOW, {x, y}, "true"}, {Kind::BV_UMUL_OVERFLOW, {y, y}, "false"}, {Kind::BV_SMUL_OVERFLOW, {y, y}, "true"},
      {Kind::BV_SDIV_OVERFLOW, {x, y}, "false"},
      {Kind::BV_SUB, {x, y, y}, "#b0011"}, {Kind::IMPLIES, {no, yes, no}, "true"}, {Kind::EQUAL, {no, no, yes}, "false"},
      {Kind::DISTINCT, {x, y, x}, "false"},

      {Kind::FP_ABS, {minus}, "(fp #b0 #b100 #b10)"}, {Kind::FP_NEG, {two}, "(fp #b1 #b100 #b00)"},
      {Kind::FP_ADD, {up, minus, two}, "(fp #b1 #b011 #b00)"}, {Kind::FP_SUB, {up, minus, two}, "(fp #b1 #b101 #b01)"},
      {Kind::FP_MUL, {up, minus, two}, "(fp #b1 #b101 #b10)"}, {Kind::FP_DIV, {up, minus, two}, "(fp #b1 #b011 #b10)"},
      {Kind::FP_FMA, {up, minus, two, two}, "(fp #b1 #b101 #b00)"}, {Kind::FP_REM, {minus, two}, "(fp #b0 #b011 #b00)"},
      {Kind::FP_SQRT, {up, two}, "(fp #b0 #b011 #b10)"}, {Kind::FP_RTI, {up, minus}, "(fp #b1 #b100 #b10)"},
      {Kind::FP_MIN, {minus, two}, "(fp #b1 #b100 #b10)"}, {Kind::FP_MAX, {minus, two}, "(fp #b0 #b100 #b00)"},
      {Kind::FP_EQUAL, {minus, two}, "false"}, {Kind::FP_LT, {minus, two, two}, "false"}, {Kind::FP_LEQ, {minus, two, two}, "true"},
      {Kind::FP_GT, {two, minus}, "true"}, {Kind::FP_GEQ, {minus, two}, "false"}, {Kind::FP_IS_NEG, {minus}, "true"},
      {Kind::FP_IS_POS, {minus}, "false"}, {Kind::FP_IS_NORMAL, {two}, "true"}, {Kind::FP_IS_SUBNORMAL, {two}, "false"},
      {Kind::FP_IS_NAN, {tm.mk_fp_nan(tiny)}, "true"}, {Kind::FP_IS_INF, {tm.mk_fp_neg_inf(tiny)}, "true"},
      {Kind::FP_IS_ZERO, {tm.mk_fp_neg_zero(tiny)}, "true"}, {Kind::FP_FP, {tm.mk_bv_one(tm.mk_bv_sort(1)), x, y}, "(fp #b1 #b1001 #b0011)"},
      {Kind::FP_TO_FP_FROM_BV, {x}, "(fp #b1 #b00 #b1)", {2, 2}}, {Kind::FP_TO_FP_FROM_FP, {up, two}, "(fp #b0 #b10 #b0)", {2, 2}},
      {Kind::FP_TO_FP_FROM_SBV, {up, x}, "(fp #b1 #b101 #b11)", {3, 3}}, {Kind::FP_TO_FP_FROM_UBV, {up, x}, "(fp #b0 #b110 #b01)", {3, 3}},
      {Kind::FP_TO_SBV, {up, minus}, "#b101", {3}}, {Kind::FP_TO_UBV, {up, two}, "#b10", {2}},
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

void test_terms_keep_their_form() {
  TermManager tm;
  const Sort byte = tm.mk_bv_sort(8);
  const Term x = tm.mk_const(byte, "x");
  const Term y = tm.mk_const(byte, "y");
  const Term above = tm.mk_term(Kind::BV_UGT, {x, y});
  const Term below = tm.mk_term(Kind::BV_ULT, {y, x});
  const Term both = tm.mk_term(Kind::AND, {above, tm.mk_true(), below});
  EXPECT(both.str() == "(and (and (bvugt x y) true) (bvult y x))" && both[0][0].kind() == Kind::BV_UGT && above != below);
  EXPECT(tm.substitute_term(both, {{above, tm.mk_false()}, {x, y}, {y, x}}).str() == "(and (and false true) (bvult x y))");
  THROWS("another sort", tm.substitute_term(both, {{above, x}}));
  THROWS("another manager", TermManager().substitute_term(x, {{x, y}}));

  Bitwuzla solver(tm);
  const Term never = tm.mk_term(Kind::NOT, {below});
  solver.assert_formula(above);
  EXPECT(solver.check_sat({never}) == Result::UNSAT && solver.get_unsat_core() == std::vector<Term>{above, never});
  EXPECT(solver.is_unsat_assumption(never) && solver.simplify(tm.mk_term(Kind::BV_XOR, {x, x})).is_bv_value_zero());

  Term deep = x;
  for (int i = 0; i < 20000; i++) deep = tm.mk_term(Kind::BV_NEG, {deep});
  EXPECT(tm.substitute_term(deep, {{x, y}}).str().find("(bvneg y)") == 7 * 19999UL);
}

void test_ids_are_handles() {
  TermManager tm;
  const Sort byte = tm.mk_bv_sort(8);
  const Term x = tm.mk_const(byte, "x");
  const Term y = tm.mk_const(byte, "y");
  const Term above = tm.mk_term(Kind::BV_UGT, {x, y});
  const Term below = tm.mk_term(Kind::BV_ULT, {y, x});
  EXPECT(bitcraig_sort_width(byte.id()) == 8 && bitcraig_sort_of(x.id()) == byte.id() && Term().id() == 0);
  EXPECT(above.id() != below.id() && above.id() == tm.mk_term(Kind::BV_UGT, {x, y}).id());
  for (const Term& form : {above, below}) {
    const std::unique_ptr<char, void (*)(void*)> text(bitcraig_print(form.id()), bitcraig_free);
    EXPECT(text != nullptr && std::string(text.get()) == "(bvult y x)");
  }
  EXPECT(bitcraig_print(below.id() - 1) == nullptr);  // the next alias, which was never made
}

void test_values_and_text() {
  TermManager tm;
  const Term ten = tm.mk_bv_value_uint64(tm.mk_bv_sort(8), 10);
  EXPECT(ten.value<std::string>() == "00001010" && ten.value<std::string>(16) == "a" && ten.str(16) == "#x0a" && ten.str(10) == "(_ bv10 8)");
  EXPECT(tm.mk_bv_min_signed(ten.sort()).is_bv_value_min_signed() && tm.mk_bv_max_signed(ten.sort()).str(16) == "#x7f");
  EXPECT(tm.mk_bv_ones(ten.sort()).is_bv_value_ones() && !ten.is_bv_value_zero() && !ten.is_true() && tm.mk_true().value<bool>());

  const Sort half = tm.mk_fp_sort(5, 11);
  const Term down = tm.mk_rm_value(RoundingMode::RTN);
  const Term eighth = tm.mk_fp_value(half, down, "-0.125");
  EXPECT(down.value<RoundingMode>() == RoundingMode::RTN && down.is_rm_value_rtn() && eighth.fp_value_to_real_str() == "-1/8");
  EXPECT(eighth.value<std::tuple<std::string, std::string, std::string>>(10) == std::make_tuple("1", "12", "0"));
  EXPECT(tm.mk_fp_nan(half).is_fp_value_nan() && tm.mk_fp_neg_inf(half).is_fp_value_neg_inf() && !eighth.is_fp_value_neg_inf());

  const Term x = tm.mk_const(ten.sort(), "_let0");
  const Term sum = tm.mk_term(Kind::BV_ADD, {x, ten});
  const Term square = tm.mk_term(Kind::BV_MUL, {sum, sum});
  std::ostringstream out;
  out << bitwuzla::set_bv_format(16) << square << bitwuzla::set_letify(false) << square;
  EXPECT(out.str() == "(let ((_let1 (bvadd _let0 #x0a))) (bvmul _let1 _let1))(bvmul (bvadd _let0 #x0a) (bvadd _let0 #x0a))");
}

void test_functions() {
  TermManager tm;
  const Sort bits = tm.mk_bv_sort(2);
  const Term one = tm.mk_bv_one(bits);
  const Term u = tm.mk_var(bits, "u");
  const Term v = tm.mk_var(bits, "v");
  const Term minus = tm.mk_term(Kind::LAMBDA, {u, v, tm.mk_term(Kind::BV_SUB, {u, v})});
  const Term f = tm.mk_const(minus.sort(), "f");
  const Term p = tm.mk_const(tm.mk_bool_sort(), "p");
  const Term either = tm.mk_term(Kind::ITE, {p, minus, f});
  const auto at = [&](const Term& function) { return tm.mk_term(Kind::APPLY, {function, tm.mk_bv_zero(bits), one}); };
  EXPECT(minus.str() == "(lambda ((u (_ BitVec 2))) (lambda ((v (_ BitVec 2))) (bvsub u v)))");

  Bitwuzla solver(tm);
  solver.assert_formula(tm.mk_term(Kind::EQUAL, {at(either), one}));
  EXPECT(solver.check_sat() == Result::SAT && solver.get_value(p).is_false() && solver.get_value(at(minus)).is_bv_value_ones());
  for (const Term& function : {f, either}) EXPECT(solver.simplify(at(solver.get_value(function))) == one);
  EXPECT(solver.get_value(f).kind() == Kind::LAMBDA && solver.get_value(f)[1][0].is_variable());
  EXPECT(solver.check_sat({tm.substitute_term(solver.get_assertions()[0], {{f, minus}})}) == Result::UNSAT);

  // The two variables are bound apart, though they are one term.
  const Term is_one = tm.mk_term(Kind::EQUAL, {u, one});
  const Term some = tm.mk_term(Kind::EXISTS, {u, is_one});
  EXPECT(solver.check_sat({some, tm.mk_term(Kind::EXISTS, {u, tm.mk_term(Kind::NOT, {is_one})})}) == Result::SAT);
  THROWS("quantifiers", tm.mk_term(Kind::NOT, {some}));
  THROWS("quantifiers", tm.mk_term(Kind::FORALL, {u, is_one}));
  THROWS("equality of functions", tm.mk_term(Kind::EQUAL, {f, minus}));
}

std::string replies(const std::string& script, const char* language = "smt2") {
  TermManager tm;
  Options options;
  std::ostringstream out;
  try {
    Parser(tm, options, language, &out).parse(script, false, false);
  } catch (const bitwuzla::parser::Exception& error) {
    out << error.msg();
  }
  return out.str();
}

void test_parser() {
  EXPECT(replies(R"((set-option :produce-interpolants true) (declare-const |p )| Bool) (declare-fun f (Bool) Bool) ; )
    (assert (! (and |p )| (f true) (f false)) :named a)) (push 1) (assert (! (not |p )|) :named b))
    (check-sat) (get-unsat-core) (get-interpolant (a)) (pop 1) (check-sat) (get-value ((f  true))) (echo "(""") (exit) (check-sat))") ==
         "unsat\n(a b)\n|p )|\nsat\n(((f  true) true))\n\"(\"\"\"\n");
  EXPECT(replies("(assert false) (reset-assertions) (declare-const p Bool) (assert p) (check-sat) (get-model)") ==
         "sat\n((define-fun p () Bool true))\n");
  EXPECT(replies("(declare-fun f (Bool) Bool) (check-sat) (get-value (f))").find("((f (lambda ((_x0 Bool)) ") != std::string::npos);
  EXPECT(replies("(check-sat)\n(assert true)\n\n (assert true) (assert q) (check-sat)") == "sat\n<string>:4:24: unknown symbol q");
  EXPECT(replies("\xef\xbb\xbf; old line ends\r(assert false)\r\n(check-sat)\x1a") == "unsat\n");
  EXPECT(replies("(assert true)\n (assert (not") == "<string>:2:2: the input ends inside this command");
  EXPECT(replies("(set-option :sat-command \"sh\")").find("starts a program") != std::string::npos);

  const std::string model = "1 sort bitvec 1\n2 input 1 p\n3 state 1 q\n4 constraint 2\n";
  EXPECT(replies(model + "5 bad -2\n6 bad 3\n", "btor2") == "Bad property 0 unsatisfiable.\nBad property 1 satisfiable.\n");
  EXPECT(replies(model, "btor2") == "sat\n" && replies(model + "5 bad 9\n", "btor2").find("line 5") != std::string::npos);
  EXPECT(replies(model + "5 next 1 3 2\n", "btor2").find("for bitcraig check") != std::string::npos);

  TermManager tm;
  Options options;
  Parser parser(tm, options);
  parser.parse("(declare-sort U 0) (declare-const u U) (declare-const v U) (check-sat)", true, false);
  const std::vector<Term> symbols = parser.get_declared_funs();
  EXPECT(parser.get_declared_sorts() == std::vector<Sort>{parser.parse_sort("U")} && symbols.at(1).symbol()->get() == "v");
  EXPECT(symbols[0].id() < symbols[1].id());
  parser.bitwuzla()->assert_formula(tm.mk_term(Kind::DISTINCT, symbols));
  parser.parse("(assert (= u v))", true, false);
  EXPECT(parser.bitwuzla()->check_sat() == Result::UNSAT && parser.parse_term("(= u v)") == tm.mk_term(Kind::EQUAL, symbols));
  THROWS("unknown symbol w", parser.parse("(assert w)", true, false));
  THROWS("after an error", parser.parse("(check-sat)", false, false));
}

struct Impatient : bitwuzla::Terminator {
  bool terminate() override { return ++times > 3 ? throw bitwuzla::Exception("enough") : times == 3; }
  int times = 0;
};

void test_terminator() {
  TermManager tm;
  Options options;
  Parser parser(tm, options);
  Impatient impatient;
  parser.configure_terminator(&impatient);
  parser.parse("(declare-const x (_ BitVec 128)) (declare-const y (_ BitVec 128))"
               "(assert (= (bvmul ((_ zero_extend 128) x) ((_ zero_extend 128) y))"
               " #xb7e151628aed2a6abf7158809cf4f3c762e7160f38b4da56a784d9045190cfef))", true, false);
  EXPECT(parser.bitwuzla()->check_sat() == Result::UNKNOWN && impatient.times == 3 && !parser.statistics().empty());
  THROWS("enough", parser.bitwuzla()->check_sat());
}

void test_options() {
  Options options;
  options.set({"-m", "--no-abstraction", "-s", "7", "--bv-solver=prop", "-v", "--interpolants-effort=1"});
  EXPECT(options.get(Option::PRODUCE_MODELS) == 1 && options.get(Option::ABSTRACTION) == 0 && options.get(Option::SEED) == 7);
  EXPECT(options.get_mode(Option::BV_SOLVER) == "prop" && options.get(Option::VERBOSITY) == 1 && options.settings().size() == 4);
  const bitwuzla::OptionInfo seed(options, options.option("seed"));
  EXPECT(seed.kind == bitwuzla::OptionInfo::Kind::NUMERIC && seed.value<bitwuzla::OptionInfo::Numeric>().dflt == 27644437);
  THROWS("cannot be 9", options.set(Option::VERBOSITY, 9));
  THROWS("another kind", options.set(Option::SAT_SOLVER, 1));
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
  EXPECT(script.str() == "(set-logic QF_BV)\n(declare-const x (_ BitVec 32))\n(declare-const y (_ BitVec 32))\n"
                         "(push 1)\n(assert (bvult x y))\n(check-sat)\n(exit)\n");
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
  THROWS("another conversion", tm.mk_term(Kind::FP_TO_FP_FROM_FP, {tm.mk_rm_value(RoundingMode::RNE), x}, {8, 24}));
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
  test_terms_keep_their_form();
  test_ids_are_handles();
  test_values_and_text();
  test_functions();
  test_parser();
  test_terminator();
  test_options();
  test_interpolants();
  test_interpolant_of_arrays();
  test_refusals();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& e) {
  std::cout << "client.cpp: " << e.what() << '\n';
  return 1;
}
