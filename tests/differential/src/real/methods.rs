// The methods of `f64` over the reals. A row is all that one needs: the generator reads this table too.
// The operands here are numbers, since poison and NaN are dealt with first.
methods! {
    also_const {
        abs(x) = x.max(-x);
        min(x, y) = x.zip(y, true, true, |x, y| x.min(y).clone());
        max(x, y) = x.zip(y, true, true, |x, y| x.max(y).clone());
        midpoint(x, y) = (x + y) * HALF;
        recip(x) = ONE / x;
        sqrt(x) = x.map(x >= ZERO, true, |x| x.sqrt());
        hypot(x, y) = (x * x + y * y).sqrt();
        powf(x, y) = power(x, y);
        exp(x) = x.map(x.moderate(), false, Big::exp);
        ln(x) = x.map(x > ZERO, false, Big::ln);
        sin(x) = x.map(true, false, Big::sin);
        cos(x) = x.map(true, false, Big::cos);
        tan(x) = x.sin() / x.cos();
        atan(x) = x.map(true, false, Big::atan);
        // On the cut and at the origin, Rust's answer depends on the sign of a zero.
        atan2(y, x) = if y == ZERO && x <= ZERO { unsure() } else { y.zip(x, true, false, Big::atan2) };
        tanh(x) = x.sinh() / x.cosh();
        // Zero has both signs.
        signum(x) = if x == ZERO { unsure() } else { x.odd(|_| ONE) };
        copysign(x, y) = x.abs() * y.signum();
        floor(x) = floor(x);
        ceil(x) = -(-x).floor();
        trunc(x) = x.odd(Real::floor);
        round(x) = x.odd(|x| (x + HALF).floor());
        round_ties_even(x) = {
            let up = (x + HALF).floor();
            if up - x == HALF { (up / TWO).floor() * TWO } else { up }
        };
        fract(x) = x - x.trunc();
        rem_euclid(x, y) = x - (x / y.abs()).floor() * y.abs();
        log(x, y) = if y == ONE { poison() } else { x.ln() / y.ln() };
        to_degrees(x) = x.map(true, false, |x| x * big(180.0) / Big::pi(BITS));
        to_radians(x) = x.map(true, false, |x| x * Big::pi(BITS) / big(180.0));
    }
    run_time_only {
        cbrt(x) = x.odd(|x| x.map(true, true, |x| x.nth_root(3)));
        exp2(x) = (x * TWO.ln()).exp();
        exp_m1(x) = x.exp() - ONE;
        log2(x) = x.log(TWO);
        log10(x) = x.log(Real::Float(10.0));
        ln_1p(x) = (x + ONE).ln();
        asin(x) = x.map(x.abs() <= ONE, false, Big::asin);
        acos(x) = x.map(x.abs() <= ONE, false, Big::acos);
        sinh(x) = x.map(x.moderate(), false, Big::sinh);
        cosh(x) = x.map(x.moderate(), false, Big::cosh);
        asinh(x) = x.map(true, false, Big::asinh);
        acosh(x) = x.map(x >= ONE, false, Big::acosh);
        atanh(x) = x.map(x.abs() < ONE, false, Big::atanh);
    }
}
