#include "model/impossible.h"

bool drop_margin(Builder *builder, Scaled scaled, SignSet *signs) {
    (void)builder;
    if (scaled.margin == NULL) {
        return true;
    }
    SCOPED_RATIONAL(unit);
    SCOPED_RATIONAL(offset);
    form_free(form_base(scaled.term->form, unit, offset));
    mpz_gcd(mpq_numref(unit), mpq_numref(unit), mpq_numref(offset));
    mpz_lcm(mpq_denref(unit), mpq_denref(unit), mpq_denref(offset));
    mpq_srcptr margin = scaled.margin->pieces[0].value;
    mpq_abs(offset, margin);
    const Sign near = sign_of(mpq_sgn(margin));
    const Sign far = sign_of(-mpq_sgn(margin));
    const int order = mpq_cmp(offset, unit);
    if ((form_signs(scaled.term->form) & far) != 0 &&
        (order > 0 || (order == 0 && !(*signs & SIGN_ZERO) != !(*signs & far)))) {
        return false;
    }
    *signs = (SignSet)((*signs & ~SIGN_ZERO) | (*signs & near ? SIGN_ZERO : 0));
    return true;
}

void report_impossible(Builder *builder, const Expr *left, const Expr *right, Quantity gap) {
    (void)gap;
    builder_fail(builder, span_join(left->span, (right != NULL ? right : left)->span),
                 "this depends on the size of the network, which no anonymous node can learn");
}
