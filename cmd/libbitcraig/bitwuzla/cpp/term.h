// Terms, their values and their text.
#ifndef BITCRAIG_BITWUZLA_CPP_TERM_H
#define BITCRAIG_BITWUZLA_CPP_TERM_H

#include <bitwuzla/cpp/sort.h>

#include <functional>
#include <tuple>

namespace bitwuzla {

// Sent to a stream, these set how it writes terms from then on.
class set_bv_format {
 public:
  explicit set_bv_format(std::uint8_t base) : base_(static_cast<std::uint8_t>(detail::checked_base(base))) {}
  std::uint8_t format() const { return base_; }

 private:
  std::uint8_t base_;
};

class set_letify {
 public:
  explicit set_letify(bool with_lets) : with_lets_(with_lets) {}
  bool letify() const { return with_lets_; }

 private:
  bool with_lets_;
};

inline std::ostream& operator<<(std::ostream& out, const set_bv_format& setting) {
  detail::base_of(out) = setting.format();
  return out;
}

inline std::ostream& operator<<(std::ostream& out, const set_letify& setting) {
  detail::shuns_lets(out) = setting.letify() ? 0 : 1;
  return out;
}

class Term : public detail::Reference<detail::Node> {
 public:
  using Reference::Reference;

  Kind kind() const { return node()->kind; }
  Sort sort() const { return Sort(node()->store->sort_of(node())); }
  std::size_t num_children() const { return node()->children.size(); }
  std::vector<Term> children() const { return detail::wrap<Term>(node()->children); }
  Term operator[](std::size_t i) const {
    if (i >= num_children()) throw Exception("the term has no child " + std::to_string(i));
    return Term(node()->children[i]);
  }
  std::size_t num_indices() const { return node()->indices.size(); }
  std::vector<std::uint64_t> indices() const { return node()->indices; }
  std::optional<std::reference_wrapper<const std::string>> symbol() const {
    if (!node()->symbol) return std::nullopt;
    return std::cref(*node()->symbol);
  }

  bool is_const() const { return !is_null() && kind() == Kind::CONSTANT; }
  bool is_variable() const { return !is_null() && kind() == Kind::VARIABLE; }
  bool is_value() const { return !is_null() && kind() == Kind::VALUE; }
  bool is_true() const { return bits_if(BITCRAIG_BOOL) == "1"; }
  bool is_false() const { return bits_if(BITCRAIG_BOOL) == "0"; }

  bool is_bv_value_zero() const { return has_bits(BITCRAIG_BITVEC, '0', '0'); }
  bool is_bv_value_ones() const { return has_bits(BITCRAIG_BITVEC, '1', '1'); }
  bool is_bv_value_min_signed() const { return has_bits(BITCRAIG_BITVEC, '1', '0'); }
  bool is_bv_value_max_signed() const { return has_bits(BITCRAIG_BITVEC, '0', '1'); }
  bool is_bv_value_one() const { return is_value_of(BITCRAIG_BITVEC) && detail::digits(node(), 16) == "1"; }

  bool is_fp_value_pos_zero() const { return has_bits(BITCRAIG_FLOAT, '0', '0'); }
  bool is_fp_value_neg_zero() const { return has_bits(BITCRAIG_FLOAT, '1', '0'); }
  bool is_fp_value_pos_inf() const { return special() == "+oo"; }
  bool is_fp_value_neg_inf() const { return special() == "-oo"; }
  bool is_fp_value_nan() const { return special() == "NaN"; }

  bool is_rm_value_rna() const { return is_mode("RNA"); }
  bool is_rm_value_rne() const { return is_mode("RNE"); }
  bool is_rm_value_rtn() const { return is_mode("RTN"); }
  bool is_rm_value_rtp() const { return is_mode("RTP"); }
  bool is_rm_value_rtz() const { return is_mode("RTZ"); }

  // T is bool, RoundingMode, std::string, or for a float a tuple of three strings.
  template <typename T>
  T value(std::uint8_t base = 2) const;

  std::string str(std::uint8_t base = 2) const {
    std::ostringstream out;
    detail::Printer(out << set_bv_format(base)).term(node());
    return out.str();
  }

  // Gives "3.0", "-1/8", or for a float that is no number "(fp.to_real (_ NaN 8 24))".
  std::string fp_value_to_real_str() const {
    need_value_of(BITCRAIG_FLOAT, "a float");
    if (const std::string name = special(); !name.empty()) {
      return "(fp.to_real (_ " + name + " " + std::to_string(sort().fp_exp_size()) + " " + std::to_string(sort().fp_sig_size()) + "))";
    }
    const std::string number = detail::text(bitcraig_fraction(node()->handle));
    return number.find('/') == std::string::npos ? number + ".0" : number;
  }

 private:
  bool is_value_of(int sort_kind) const { return is_value() && sort().node()->kind == sort_kind; }
  void need_value_of(int sort_kind, const char* what) const {
    if (!is_value_of(sort_kind)) throw Exception(std::string("expected the value of ") + what);
  }
  bool is_mode(const char* name) const { return is_value_of(BITCRAIG_ROUNDING_MODE) && str() == name; }
  std::string bits_if(int sort_kind) const { return is_value_of(sort_kind) ? detail::digits(node(), 2) : ""; }
  bool has_bits(int sort_kind, char first, char others) const {
    const std::string bits = bits_if(sort_kind);
    return !bits.empty() && bits[0] == first && bits.find_first_not_of(others, 1) == std::string::npos;
  }
  // The name of a float whose exponent is all ones, and else nothing.
  std::string special() const {
    const std::string bits = bits_if(BITCRAIG_FLOAT);
    if (bits.empty() || bits.find('0', 1) <= sort().fp_exp_size()) return "";
    return bits.rfind('1') > sort().fp_exp_size() ? "NaN" : bits[0] == '0' ? "+oo" : "-oo";
  }
};

template <>
inline bool Term::value(std::uint8_t /*base*/) const {
  need_value_of(BITCRAIG_BOOL, "a formula");
  return is_true();
}

template <>
inline RoundingMode Term::value(std::uint8_t /*base*/) const {
  need_value_of(BITCRAIG_ROUNDING_MODE, "a rounding mode");
  const auto* first = std::begin(detail::mode_names);
  return static_cast<RoundingMode>(std::find(first, std::end(detail::mode_names), str()) - first);
}

// The base is for bit-vectors.  A float gives its bits.
template <>
inline std::string Term::value(std::uint8_t base) const {
  detail::require(kind() == Kind::VALUE, "expected a value");
  if (sort().is_bv()) return detail::digits(node(), detail::checked_base(base));
  return sort().is_fp() ? detail::digits(node(), 2) : str();
}

template <>
inline std::tuple<std::string, std::string, std::string> Term::value(std::uint8_t base) const {
  need_value_of(BITCRAIG_FLOAT, "a float");
  const detail::Nodes fields = detail::fields(node());
  const int checked = detail::checked_base(base);
  return {detail::digits(fields[0], checked), detail::digits(fields[1], checked), detail::digits(fields[2], checked)};
}

inline std::ostream& operator<<(std::ostream& out, const Term& term) {
  detail::Printer(out).term(term.node());
  return out;
}

inline std::ostream& operator<<(std::ostream& out, RoundingMode mode) { return out << detail::name_of(mode); }

inline std::ostream& operator<<(std::ostream& out, Kind kind) {
  return out << (kind == Kind::ARRAY_SELECT ? "SELECT" : kind == Kind::ARRAY_STORE ? "STORE" : detail::info(kind).identifier);
}

}  // namespace bitwuzla

// smt-switch takes the hash for an id, and defines hash<Kind> itself.
template <>
struct std::hash<bitwuzla::Term> {
  // NOLINTNEXTLINE(bugprone-exception-escape): node() throws only for a null term
  std::size_t operator()(const bitwuzla::Term& term) const noexcept { return term.is_null() ? 0 : term.node()->serial; }
};

#endif
