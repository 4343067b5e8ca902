"""Every tuning constant of the search. None of them can make a plan invalid."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class SearchParameters:
    """A `chance` is a probability. Kernels read the figures as they run, so trying others compiles nothing.

    The *cost scale* is the median of what a request can gain from good planning. An *anchor* is the earlier
    plan in a revision.
    """

    # A round anneals a region of the calendar. Its size, length and first temperature are drawn.
    least_region: int = 10  # Visits in a region.
    most_region: int = 30
    least_moves: int = 60  # Moves for each visit of the region.
    most_moves: int = 3000
    moves_growth: float = 1.3  # The longest round grows by this factor with each pass over the calendar.
    least_temperature: float = 0.03  # As a share of the cost scale.
    most_temperature: float = 0.5
    cooling_ratio: float = 50  # The first temperature is at least this multiple of the last,
    final_scale_ratio: float = 500  # and so is the cost scale,
    final_wage_ratio: float = 25  # and so is the mean wage.
    least_work_share: float = 0.2  # The share of a round's moves that change only work.
    most_work_share: float = 0.7
    plain_passes: float = 2  # Passes over the calendar before the next two kinds of round begin.
    perturb_chance: float = 0.7  # The first half of the round perturbs the penalty for rejecting one visit.
    promising_chance: float = 0.5  # That visit is the rejected one with most to gain, and not a random one.
    promising_cap: float = 4  # Gains count up to so many cost scales there.
    perturbation: float = 20  # The cost scales that are added to a rejected visit's penalty.
    midway_ratio: float = 5  # The first temperature over that at which the true penalty returns.
    wage_round_chance: float = 0.03  # The round is a long and cool one that lowers wages.
    wage_round_length: float = 30  # Its length, as a multiple of an ordinary round's.
    wage_round_work_share: float = 0.96
    least_wage_temperature: float = 0.03  # Its first temperature, as a share of the mean wage.
    most_wage_temperature: float = 0.12

    # A move on visits removes one, and some whose time overlaps its own.
    most_visits_removed: int = 12
    wide_removal_chance: float = 0.3  # Visits up to one stay's length away may be removed too.
    global_removal_chance: float = 0.02  # Any visit of the region may be removed.
    parked_first_chance: float = 0.7  # A parked or pinned aircraft is inserted before the others.
    redo_work_chance: float = 0.4  # None of the removed visits keeps any of its work.

    # The first roll-in that an insertion tries. Each chance applies if those before it did not.
    at_eta_chance: float = 0.7
    any_time_chance: float = 0.05
    free_wait_chance: float = 0.5  # Any time that delays nothing, where waiting is free.
    after_eta_chance: float = 0.4  # Just after another removed visit's eta, and not its old roll-in.
    after_roll_out_chance: float = 0.25  # Just after its old roll-out, in place of either.

    # The floor.
    most_roll_ins: int = 24  # Times that are tried for one stay.
    most_roll_outs: int = 8  # For each roll-in.
    random_spots: int = 4  # Random x that are tried where an outline is behind or in front.
    loose_first_chance: float = 0.15  # Random spots need not wait until all snug ones have failed.
    outermost_chance: float = 0.5  # The spot nearest to a wall is taken, and not the first that fits.
    most_exact_pairs: int = 1000  # Pairs of shapes that get an envelope of their own.
    most_height_pairs: int = 500  # Where there are more pairs, so many of those with heights get one.
    pair_reach: int = 30  # Those are counted among visits that are so close in order of time.
    most_fixed_berths: int = 60  # Bays, times the shapes that use them, that are compared by true distances.
    same_berth_chance: float = 0.3  # A visit's last berth is tried first, and not a random one.
    true_shuffle_chance: float = 0.85  # An insertion counts shuffles at their price,
    shuffle_noise: float = 8  # and otherwise at up to so many times more or less.

    # The work. `InsertionParameters` says what the weight and the two kinds of noise mean.
    plain_delay_weight: float = 0.05  # Outside the annealing, as for the first plan.
    hurry_chance: float = 0.3  # The delay weight is 1, so that work is done about as early as it can be.
    critical_first_chance: float = 0.3  # Such a hurried insertion goes strictly by the longest chain.
    most_delay_weight: float = 0.15
    no_time_noise_chance: float = 0.4
    most_time_noise: float = 0.4
    staff_noise_chance: float = 0.2
    most_staff_noise: float = 0.6
    least_staff_noise: float = 1e-3  # It only breaks ties.
    look_ahead: int = 12  # Shifts that are still tried after one with a full crew.
    whole_class_chance: float = 0.7  # A class fills as much of a crew as it can, and not just one place.
    most_units_removed: int = 8  # In a move on work.
    unit_reach: int = 3  # They are fewer shifts than this apart, beyond the rest after a shift.
    far_unit_reach: int = 20  # Up to so many are added to that, with the next chance.
    far_unit_chance: float = 0.1
    most_order_noise: float = 4  # Shifts by which the order of scheduling them again is disturbed.
    etd_deadline_chance: float = 0.5  # Work after the etd counts as late, even if the aircraft stays longer.
    early_work_chance: float = 0.2  # Work may go before the roll-in, which then has to follow it.

    # A retiming chooses the times of a region's work, and then its crews and stays.
    least_retiming_share: float = 0.02  # Of the moves, where only room is short,
    most_retiming_share: float = 0.85  # and where only staff is.
    least_staff_blame: float = 0.1  # Once the staff is to blame for this share of the cost above the least,
    retiming_slope: float = 2  # the share of the moves rises so many times as fast.
    least_retimed: int = 7  # Visits in a region,
    most_retimed: int = 16
    most_retimed_units: int = 250  # and their units.
    most_retimed_shifts: int = 1000  # A region whose work may span more is left as it is.
    most_retimed_delay: int = 12  # Shifts past the earliest roll-out, beyond a rest for each unit.
    least_retiming_moves: int = 300  # For each unit.
    most_retiming_moves: int = 3000
    retiming_moves_per_move: int = 25  # So many count as one ordinary move, which takes about as long.
    least_retiming_temperature: float = 0.01  # As a share of the cost scale.
    most_retiming_temperature: float = 0.12
    final_retiming_ratio: float = 6  # The mean wage over the last temperature.
    least_head_price: float = 0.01  # The first price of a missing head, as a share of the cost scale.
    most_head_price: float = 0.12
    final_head_price: float = 0.1
    reweighings: int = 100  # So often, the price in each period is multiplied
    weight_growth: float = 1.2  # by this if heads are missing there,
    weight_decay: float = 0.85  # and otherwise by this,
    least_weight: float = 0.3  # down to this share.
    force_sooner_chance: float = 0.25  # A late visit has to leave one shift sooner,
    force_in_chance: float = 0.4  # or else a rejected one has to be served.
    force_out_chance: float = 0.15  # Besides, a served one has to be rejected.
    toggle_chance: float = 0.006  # A move accepts or rejects a visit.
    refit_chance: float = 0.003  # Or it finds new stays for a few, around their work.
    refit_tries: int = 3  # For a move that needs another stay. All but the first move neighbours too,
    most_refitted: int = 4  # up to so many.
    swap_chance: float = 0.5  # Otherwise it moves a unit, and with this chance another takes its shift.
    longest_step: int = 6
    margin_chance: float = 0.25  # Crews are hired even for a timetable that seems no cheaper,
    retiming_margin: float = 0.5  # but at most so many wages dearer.
    most_hirings: int = 3  # Where crews fall short, the timetable is annealed again with fewer hours.
    least_rehiring_gain: float = 3  # That is done only if it has gained so many wages.
    rehiring_price_ratio: float = 3  # A missing head then costs so many times the temperature at first.
    hiring_chains: int = 150  # For each place in a crew.
    first_hiring_temperature: float = 0.06  # As a share of the mean wage.
    last_hiring_temperature: float = 0.015

    # A revision. Each difference from the anchor counts as so many changes.
    change_share: float = 1e-6  # The price of a change, as a share of the cost scale. It only breaks ties.
    acceptance_changes: float = 10  # For accepting a rejected visit, or the reverse.
    time_changes: float = 2  # For a roll-in or a roll-out. A new x counts as one.
    rank_changes: float = 0.2  # For a new order among equal stays, which can move y.
    staff_changes: float = 0.1  # For each new person in a crew. A new shift counts as two more.
    anchor_stay_chance: float = 0.5  # An insertion first tries the anchor's stay and work.
    anchor_x_chance: float = 0.7  # It tries the anchor's x before any other.
    heed_price_chance: float = 0.85  # With a price, a unit's shift is chosen with the changes that it makes,
    heed_crew_chance: float = 0.6  # and then also by whether the anchor's crew is free.
    keep_people_chance: float = 0.7  # Those of the anchor's crew who are free are hired first.
    changed_region_chance: float = 0.5  # A round is around a visit that differs from the anchor.
    steady_round_chance: float = 0.6  # The round's first temperature is a multiple of the price,
    least_steady_temperature: float = 0.15  # from this
    most_steady_temperature: float = 2  # to this.
    final_price_ratio: float = 10  # The price is at least this multiple of a round's last temperature.

    probe_tries: int = 2  # How often a reason tries each of its four ways to insert a visit.

    # When the search stops, and how it shares its time.
    patience: int = 150_000  # Moves for each visit without a gain, beyond twice those before the last gain.
    quiet_seconds: float = 20  # Without a better cost or bound, beyond thrice the time before the last.
    tidying_moves: int = 5_000  # For each visit after a revision's last gain, to get closer to the anchor.
    checking_share: float = 0.05  # Of the time, for having the checker look at new plans.
    bounding_from: float = 0.55  # With one core, the bounds take over at this share of the time limit,
    bounding_share: float = 0.35  # and for at most this share.


PARAMETERS = SearchParameters()


def counting_rows(parameters: SearchParameters, tie: float) -> SearchParameters:
    """The weights for changes that have a real price. That of acceptance is in the penalty for rejecting.

    `tie` is the share of a change that only breaks ties, however high the price is.
    """
    rank, staff = min(0.01, 100 * tie), min(0.001, tie)
    return replace(
        parameters, acceptance_changes=0.0, time_changes=1.0, rank_changes=rank, staff_changes=staff
    )
