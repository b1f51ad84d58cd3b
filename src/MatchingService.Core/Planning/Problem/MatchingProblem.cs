using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Problem;

/// <summary>Everything a planner may know about the days ahead. Days count from 0.</summary>
internal sealed record MatchingProblem
{
    public required DonationGraph Graph { get; init; }

    public required int Days { get; init; }

    /// <summary>The least number of days between two notifications of a donor.</summary>
    public required int K { get; init; }

    public required Timing Timing { get; init; }

    /// <summary>Each donor's first available day, 0 or more. One past the horizon means never.</summary>
    public required int[] FirstDay { get; init; }

    /// <summary>Each donor's own gap and days; null where all have K and every day.</summary>
    public Cadence[]? Cadences { get; init; }

    /// <summary>Each donor's <see cref="UsualSite"/>; null where nobody has one.</summary>
    public int[]? UsualSites { get; init; }

    /// <summary>p_vt, at [day × recipients + recipient]. It is 0 or 1 on a day whose availability is known.</summary>
    public required double[] Probability { get; init; }

    /// <summary>
    /// m_v for the whole period, the days behind <see cref="HeadStart"/> included. Fairness leaves out those with 0.
    /// </summary>
    public double[] Normalization { get; init; } = [];

    /// <summary>The weight that each recipient received earlier in the period; null for none.</summary>
    public double[]? HeadStart { get; init; }

    /// <summary>How many real donors each donor of a sample stands for; null where the graph is whole.</summary>
    public double[]? Multiplicity { get; init; }

    /// <summary>
    /// Which recipients are small; null for none. <c>priced</c> serves them too, but judges γ by the others.
    /// </summary>
    public bool[]? IsSmall { get; init; }

    /// <summary>
    /// Which recipients are events with slots; null for none. Their slots are their upper limit, so <c>proportional</c>
    /// gives them no other, and fills those that it can.
    /// </summary>
    public bool[]? IsDrive { get; init; }

    /// <summary>
    /// δ_v: how far inside its limits <c>priced</c> keeps each normalized weight, where that is possible at a moderate
    /// price; null for no margins.
    /// </summary>
    public double[]? Margin { get; init; }

    /// <summary>a_uv: what a unit of each donor's weight is worth; null where it is 1 for all.</summary>
    public DonorValue[]? Value { get; init; }

    /// <summary>The visit dates and their slots; null for no slots. <see cref="WithCalendar"/> sets it.</summary>
    public SlotCalendar? Calendar { get; private init; }

    /// <summary>
    /// The most notifications a day; null for no limit. A share of a region's limit need not be whole.
    /// </summary>
    public double? DailyLimit { get; init; }

    /// <summary>
    /// The slots that each recipient's earlier dates in the period left empty, or infinity for one that had a date
    /// without slots. They decide who can still end the period full. Null where the period starts today.
    /// </summary>
    public double[]? LostSlots { get; init; }

    /// <summary>
    /// The slots that each recipient has filled on the dates whose last run is in this period. Only those dates decide
    /// who ends it full, since the next period can still fill the others. Null where no period follows.
    /// </summary>
    public double[]? SettledSlots { get; init; }

    /// <summary>Whether slots or a daily limit apply.</summary>
    public bool HasCaps => Calendar is not null || DailyLimit is not null;

    /// <summary>The problem in which a recipient is a candidate on the days that have a date with room.</summary>
    public MatchingProblem WithCalendar(SlotCalendar calendar) =>
        this with
        {
            Calendar = calendar.HasSlots ? calendar : null,
            Probability = calendar.CandidateChances(),
        };

    public ReadOnlySpan<double> ProbabilityOn(int day) =>
        Probability.AsSpan(day * Graph.RecipientCount, Graph.RecipientCount);

    /// <summary>
    /// The days between a donor's chances: K under fixed timing, and every day under flexible timing.
    /// </summary>
    public int DayStep => Timing == Timing.Fixed ? K : 1;

    /// <summary>No donor's <see cref="GapOf(int)"/> is longer.</summary>
    public int LongestGap => Cadences is null ? K : Math.Max(K, Days);

    public Cadence CadenceOf(int donor) => Cadences?[donor] ?? default;

    /// <summary>K for one donor. A gap that passes the horizon is cut to it.</summary>
    public int GapOf(Cadence cadence) => Math.Max(K, Math.Min(cadence.Gap, Days));

    public int GapOf(int donor) => GapOf(CadenceOf(donor));

    /// <summary><see cref="DayStep"/> for one donor.</summary>
    public int StepOf(int donor) => Timing == Timing.Fixed ? GapOf(donor) : 1;

    /// <summary>The problem's size: each edge, once for each day on which its donor may be notified.</summary>
    public long CountEdgeDays() => Enumerable.Range(0, Graph.DonorCount).Sum(CountEdgeDays);

    public long CountEdgeDays(int donor) =>
        FirstDay[donor] < Days ? (long)Graph.Degree(donor) * (((Days - 1 - FirstDay[donor]) / StepOf(donor)) + 1) : 0;
}
