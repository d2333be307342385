//! A figure between and past the sizes that were measured.

/// The two neighbours around `at`, or else the nearest two. `points` are in rising order.
pub(super) fn nearest_pair<T>(points: &[(f64, T)], at: f64) -> Option<[&(f64, T); 2]> {
    let pair = points.windows(2).find(|pair| at <= pair[1].0).or(points.windows(2).next_back())?;
    Some([&pair[0], &pair[1]])
}

/// Follows the straight line, on logarithmic axes, through the two nearest points.
pub(super) fn power_law(points: &[(f64, f64)], at: f64) -> Option<f64> {
    let [&(from, low), &(to, high)] = nearest_pair(points, at)?;
    let along = (at / from).ln() / (to / from).ln();
    // Past the last size, a figure that happened to dip does not go on falling.
    Some(if along > 1.0 && high < low { high } else { low * (high / low).powf(along) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_law_is_followed_between_and_past_the_points() {
        for at in [2.0, 4.0, 6.0, 32.0] {
            assert!((power_law(&[(4.0, 16.0), (8.0, 64.0)], at).unwrap() - at * at).abs() < 1e-6);
        }
    }

    #[test]
    fn a_last_dip_is_not_followed() {
        assert_eq!(power_law(&[(4.0, 2.0), (8.0, 1.9)], 1024.0), Some(1.9));
    }
}
