// Looking into sorts and terms.
#include "glue.h"

using namespace bitwuzla::c;

namespace {

void split(const Term& value, uint8_t base, const char*& sign, const char*& exponent, const char*& significand) {
  thread_local std::tuple<std::string, std::string, std::string> fields;
  fields = value.value<decltype(fields)>(base);
  sign = std::get<0>(fields).c_str();
  exponent = std::get<1>(fields).c_str();
  significand = std::get<2>(fields).c_str();
}

}  // namespace

// Sorts

BitwuzlaSort bitwuzla_sort_copy(BitwuzlaSort s) { RETURN(in(s)); }
void bitwuzla_sort_release(BitwuzlaSort s) { RETURN(void(in(s))); }
size_t bitwuzla_sort_hash(BitwuzlaSort s) { RETURN(in(s).id()); }
bool bitwuzla_sort_is_bool(BitwuzlaSort s) { RETURN(in(s).is_bool()); }
bool bitwuzla_sort_is_bv(BitwuzlaSort s) { RETURN(in(s).is_bv()); }
bool bitwuzla_sort_is_fp(BitwuzlaSort s) { RETURN(in(s).is_fp()); }
bool bitwuzla_sort_is_rm(BitwuzlaSort s) { RETURN(in(s).is_rm()); }
bool bitwuzla_sort_is_array(BitwuzlaSort s) { RETURN(in(s).is_array()); }
bool bitwuzla_sort_is_fun(BitwuzlaSort s) { RETURN(in(s).is_fun()); }
bool bitwuzla_sort_is_uninterpreted(BitwuzlaSort s) { RETURN(in(s).is_uninterpreted()); }
uint64_t bitwuzla_sort_bv_get_size(BitwuzlaSort s) { RETURN(in(s).bv_size()); }
uint64_t bitwuzla_sort_fp_get_exp_size(BitwuzlaSort s) { RETURN(in(s).fp_exp_size()); }
uint64_t bitwuzla_sort_fp_get_sig_size(BitwuzlaSort s) { RETURN(in(s).fp_sig_size()); }
uint64_t bitwuzla_sort_fun_get_arity(BitwuzlaSort s) { RETURN(in(s).fun_arity()); }
BitwuzlaSort bitwuzla_sort_array_get_index(BitwuzlaSort s) { RETURN(in(s).array_index()); }
BitwuzlaSort bitwuzla_sort_array_get_element(BitwuzlaSort s) { RETURN(in(s).array_element()); }
BitwuzlaSort bitwuzla_sort_fun_get_codomain(BitwuzlaSort s) { RETURN(in(s).fun_codomain()); }
BitwuzlaSort* bitwuzla_sort_fun_get_domain_sorts(BitwuzlaSort s, size_t* size) { RETURN(counted(size, in(s).fun_domain())); }
const char* bitwuzla_sort_get_uninterpreted_symbol(BitwuzlaSort s) {
  RETURN(in(s).uninterpreted_symbol() ? in(s).node()->name->c_str() : nullptr);
}
const char* bitwuzla_sort_to_string(BitwuzlaSort s) { RETURN(in(s).str()); }
void bitwuzla_sort_print(BitwuzlaSort s, FILE* file) { RETURN(put(file, in(s).str())); }

// Terms

BitwuzlaTerm bitwuzla_term_copy(BitwuzlaTerm t) { RETURN(in(t)); }
void bitwuzla_term_release(BitwuzlaTerm t) { RETURN(void(in(t))); }
size_t bitwuzla_term_hash(BitwuzlaTerm t) { RETURN(std::hash<bitwuzla::Term>()(in(t))); }
BitwuzlaKind bitwuzla_term_get_kind(BitwuzlaTerm t) { RETURN(BitwuzlaKind(in(t).kind())); }
BitwuzlaTerm* bitwuzla_term_get_children(BitwuzlaTerm t, size_t* size) { RETURN(counted(size, in(t).children())); }
uint64_t* bitwuzla_term_get_indices(BitwuzlaTerm t, size_t* size) { RETURN(counted(size, in(t).indices())); }
bool bitwuzla_term_is_indexed(BitwuzlaTerm t) { RETURN(in(t).num_indices() > 0); }
const char* bitwuzla_term_get_symbol(BitwuzlaTerm t) { RETURN(in(t).symbol() ? in(t).node()->symbol->c_str() : nullptr); }
bool bitwuzla_term_is_const(BitwuzlaTerm t) { RETURN(in(t).is_const()); }
bool bitwuzla_term_is_var(BitwuzlaTerm t) { RETURN(in(t).is_variable()); }
const char* bitwuzla_term_to_string(BitwuzlaTerm t) { RETURN(in(t).str()); }
const char* bitwuzla_term_to_string_fmt(BitwuzlaTerm t, uint8_t base) { RETURN(in(t).str(base)); }
void bitwuzla_term_print(BitwuzlaTerm t, FILE* file) { RETURN(put(file, in(t).str())); }
void bitwuzla_term_print_fmt(BitwuzlaTerm t, FILE* file, uint8_t base) { RETURN(put(file, in(t).str(base))); }

// The sorts of terms

BitwuzlaSort bitwuzla_term_get_sort(BitwuzlaTerm t) { RETURN(in(t).sort()); }
bool bitwuzla_term_is_equal_sort(BitwuzlaTerm a, BitwuzlaTerm b) { RETURN(in(a).sort() == in(b).sort()); }
bool bitwuzla_term_is_bool(BitwuzlaTerm t) { RETURN(in(t).sort().is_bool()); }
bool bitwuzla_term_is_bv(BitwuzlaTerm t) { RETURN(in(t).sort().is_bv()); }
bool bitwuzla_term_is_fp(BitwuzlaTerm t) { RETURN(in(t).sort().is_fp()); }
bool bitwuzla_term_is_rm(BitwuzlaTerm t) { RETURN(in(t).sort().is_rm()); }
bool bitwuzla_term_is_array(BitwuzlaTerm t) { RETURN(in(t).sort().is_array()); }
bool bitwuzla_term_is_fun(BitwuzlaTerm t) { RETURN(in(t).sort().is_fun()); }
bool bitwuzla_term_is_uninterpreted(BitwuzlaTerm t) { RETURN(in(t).sort().is_uninterpreted()); }
uint64_t bitwuzla_term_bv_get_size(BitwuzlaTerm t) { RETURN(in(t).sort().bv_size()); }
uint64_t bitwuzla_term_fp_get_exp_size(BitwuzlaTerm t) { RETURN(in(t).sort().fp_exp_size()); }
uint64_t bitwuzla_term_fp_get_sig_size(BitwuzlaTerm t) { RETURN(in(t).sort().fp_sig_size()); }
uint64_t bitwuzla_term_fun_get_arity(BitwuzlaTerm t) { RETURN(in(t).sort().fun_arity()); }
BitwuzlaSort bitwuzla_term_array_get_index_sort(BitwuzlaTerm t) { RETURN(in(t).sort().array_index()); }
BitwuzlaSort bitwuzla_term_array_get_element_sort(BitwuzlaTerm t) { RETURN(in(t).sort().array_element()); }
BitwuzlaSort bitwuzla_term_fun_get_codomain_sort(BitwuzlaTerm t) { RETURN(in(t).sort().fun_codomain()); }
BitwuzlaSort* bitwuzla_term_fun_get_domain_sorts(BitwuzlaTerm t, size_t* size) { RETURN(counted(size, in(t).sort().fun_domain())); }

// Values

bool bitwuzla_term_is_value(BitwuzlaTerm t) { RETURN(in(t).is_value()); }
bool bitwuzla_term_is_true(BitwuzlaTerm t) { RETURN(in(t).is_true()); }
bool bitwuzla_term_is_false(BitwuzlaTerm t) { RETURN(in(t).is_false()); }
bool bitwuzla_term_is_bv_value(BitwuzlaTerm t) { RETURN(in(t).is_value() && in(t).sort().is_bv()); }
bool bitwuzla_term_is_bv_value_zero(BitwuzlaTerm t) { RETURN(in(t).is_bv_value_zero()); }
bool bitwuzla_term_is_bv_value_one(BitwuzlaTerm t) { RETURN(in(t).is_bv_value_one()); }
bool bitwuzla_term_is_bv_value_ones(BitwuzlaTerm t) { RETURN(in(t).is_bv_value_ones()); }
bool bitwuzla_term_is_bv_value_min_signed(BitwuzlaTerm t) { RETURN(in(t).is_bv_value_min_signed()); }
bool bitwuzla_term_is_bv_value_max_signed(BitwuzlaTerm t) { RETURN(in(t).is_bv_value_max_signed()); }
bool bitwuzla_term_is_fp_value(BitwuzlaTerm t) { RETURN(in(t).is_value() && in(t).sort().is_fp()); }
bool bitwuzla_term_is_fp_value_pos_zero(BitwuzlaTerm t) { RETURN(in(t).is_fp_value_pos_zero()); }
bool bitwuzla_term_is_fp_value_neg_zero(BitwuzlaTerm t) { RETURN(in(t).is_fp_value_neg_zero()); }
bool bitwuzla_term_is_fp_value_pos_inf(BitwuzlaTerm t) { RETURN(in(t).is_fp_value_pos_inf()); }
bool bitwuzla_term_is_fp_value_neg_inf(BitwuzlaTerm t) { RETURN(in(t).is_fp_value_neg_inf()); }
bool bitwuzla_term_is_fp_value_nan(BitwuzlaTerm t) { RETURN(in(t).is_fp_value_nan()); }
bool bitwuzla_term_is_rm_value(BitwuzlaTerm t) { RETURN(in(t).is_value() && in(t).sort().is_rm()); }
bool bitwuzla_term_is_rm_value_rne(BitwuzlaTerm t) { RETURN(in(t).is_rm_value_rne()); }
bool bitwuzla_term_is_rm_value_rna(BitwuzlaTerm t) { RETURN(in(t).is_rm_value_rna()); }
bool bitwuzla_term_is_rm_value_rtn(BitwuzlaTerm t) { RETURN(in(t).is_rm_value_rtn()); }
bool bitwuzla_term_is_rm_value_rtp(BitwuzlaTerm t) { RETURN(in(t).is_rm_value_rtp()); }
bool bitwuzla_term_is_rm_value_rtz(BitwuzlaTerm t) { RETURN(in(t).is_rm_value_rtz()); }
bool bitwuzla_term_value_get_bool(BitwuzlaTerm t) { RETURN(in(t).value<bool>()); }
BitwuzlaRoundingMode bitwuzla_term_value_get_rm(BitwuzlaTerm t) { RETURN(BitwuzlaRoundingMode(in(t).value<RoundingMode>())); }
const char* bitwuzla_term_value_get_str(BitwuzlaTerm t) { RETURN(in(t).value<std::string>()); }
const char* bitwuzla_term_value_get_str_fmt(BitwuzlaTerm t, uint8_t base) { RETURN(in(t).value<std::string>(base)); }
void bitwuzla_term_value_get_fp_ieee(BitwuzlaTerm t, const char** sign, const char** exponent, const char** significand, uint8_t base) {
  RETURN(split(in(t), base, at(sign), at(exponent), at(significand)));
}
const char* bitwuzla_term_fp_value_to_real_string(BitwuzlaTerm t) { RETURN(in(t).fp_value_to_real_str()); }
