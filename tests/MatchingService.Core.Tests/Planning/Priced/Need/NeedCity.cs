using System.Numerics;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

/// <summary>A synthetic city whose slots and daily limit bind, and whose stock is uneven.</summary>
internal sealed record NeedCity(int Seed)
{
    private const double RadiusKm = 12;

    public int Donors { get; init; } = 1200;

    public int Recipients { get; init; } = 8;

    public int Days { get; init; } = 14;

    public int K { get; init; } = 7;

    public Timing Timing { get; init; } = Timing.Fixed;

    public int VisitDays { get; init; } = 1;

    public double ShowRate { get; init; } = 0.8;

    /// <summary>The side of the square in which everyone lives.</summary>
    public double SideKm { get; init; } = 25;

    /// <summary>The limit, as a share of the donors who come due on an average day; null for none.</summary>
    public double? LimitShare { get; init; } = 0.6;

    /// <summary>A recipient's slots on average, as a share of what the donors who come due would fill.</summary>
    public double SlotShare { get; init; } = 0.7;

    /// <summary>Whether weights come in steps and so tie in bulk, as those of a tree model do.</summary>
    public bool Stepped { get; init; }

    /// <summary>Whether donors live in a few clusters, and not evenly.</summary>
    public bool Clustered { get; init; }

    public NeedCase Build()
    {
        var random = new Random(Seed);
        var centres = Enumerable.Range(0, 3).Select(_ => Anywhere(random)).ToArray();
        Vector2 Place() =>
            Clustered ? Vector2.Lerp(centres[random.Next(centres.Length)], Anywhere(random), 0.45f) : Anywhere(random);
        var sites = Enumerable.Range(0, Recipients).Select(_ => Place()).ToArray();
        var edgeStart = new List<int> { 0 };
        var recipients = new List<int>();
        var weights = new List<double>();
        for (var donor = 0; donor < Donors; donor++)
        {
            var home = Place();
            var keenness = Stepped ? 0.02 * random.Next(1, 5) : 0.01 + (0.08 * random.NextDouble());
            foreach (var (recipient, site) in sites.Index().Where(site => Vector2.Distance(site.Item, home) < RadiusKm))
            {
                var km = Vector2.Distance(site, home);
                recipients.Add(recipient);
                weights.Add(keenness * Math.Exp(-(Stepped ? 4 * Math.Floor(km / 4) : km) / 15));
            }

            edgeStart.Add(recipients.Count);
        }

        var dueEachDay = (double)Donors / K;
        var calendar = Calendar(random, SlotShare * ShowRate * dueEachDay * weights.Average() / Recipients);
        double[] values = [4, 2.5, 1, 1, 1, 0.67, 0.67, 0.5];
        var problem = new MatchingProblem
        {
            Graph = new DonationGraph(Recipients, [.. edgeStart], [.. recipients], [.. weights]),
            Days = Days,
            K = K,
            Timing = Timing,
            FirstDay = [.. Enumerable.Range(0, Donors).Select(_ => Timing == Timing.Fixed ? random.Next(K) : 0)],
            Probability = [],
            Value = [.. Enumerable.Range(0, Donors).Select(_ => values[random.Next(values.Length)])],
            DailyLimit = LimitShare is { } share ? Math.Round(share * dueEachDay) : null,
        };
        return new NeedCase(problem.WithCalendar(calendar), calendar);
    }

    private Vector2 Anywhere(Random random) => (float)SideKm * new Vector2(random.NextSingle(), random.NextSingle());

    /// <summary>
    /// One recipient in eight has no slots, one in four is a weekly drive, and the rest close one day a week.
    /// </summary>
    private SlotCalendar Calendar(Random random, double meanSlots)
    {
        var sizes = Enumerable
            .Range(0, Recipients)
            .Select(_ => meanSlots * (0.3 + (1.4 * random.NextDouble())))
            .ToArray();
        var cells = Enumerable
            .Range(0, (Days + VisitDays - 1) * Recipients)
            .Select(at => Math.DivRem(at, Recipients))
            .ToArray();
        static bool IsDrive(int recipient) => recipient % 4 == 1;
        return new SlotCalendar
        {
            Recipients = Recipients,
            Days = Days,
            VisitDays = VisitDays,
            ShowRate = ShowRate,
            Chance = Array.ConvertAll(cells, cell =>
                (cell.Quotient + cell.Remainder) % 7 == 6 == IsDrive(cell.Remainder) ? 1.0 : 0
            ),
            Room = Array.ConvertAll(cells, cell =>
                cell.Remainder % 8 == 7
                    ? double.PositiveInfinity
                    : sizes[cell.Remainder] * (IsDrive(cell.Remainder) ? 3 : 1)
            ),
        };
    }
}

/// <summary>A period whose openings are all known, and whose weights are the same on every day.</summary>
internal sealed record NeedCase(MatchingProblem Problem, SlotCalendar Calendar);
