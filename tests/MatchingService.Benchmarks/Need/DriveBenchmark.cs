using System.Globalization;
using MatchingService.Benchmarks.Worlds;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Synthetic;

namespace MatchingService.Benchmarks.Need;

/// <summary>
/// <c>./bench drives [SEEDS] [FIRST SEED] [CASE]</c>. Each world has two drives. The first is as near as its runs allow, in
/// a region that has heard nothing yet. The runs of the second start when the first is over. Full dates still take
/// bookings, so overfilling shows. A world's rate is that at its banks, so a remote drive draws far less. In the exact
/// cases, every invitation is answered at that multiple of the model's own weight.
/// </summary>
internal sealed class DriveBenchmark : Benchmark
{
    private const int Slots = 20;
    private const int NoticeDays = 2;
    private const double Least = 0.85;
    private const double Most = 1.2;

    /// <summary>Enough for a drive alone to fill about twice over, at the model's rate and with a fortnight of runs.</summary>
    private const int EnoughDonors = 3_500;

    private static readonly double[] Rates = [1 / 3.0, 1, 3];

    private static readonly Case[] Cases =
    [
        new("alone-exact", Banks: 0, VisitDays: 7, IsExact: true),
        new("banks-exact", Banks: 3, VisitDays: 7, IsExact: true),
        new("alone-7", Banks: 0, VisitDays: 7),
        new("banks-7", Banks: 3, VisitDays: 7),
        new("alone-4", Banks: 0, VisitDays: 4),
        new("alone-14", Banks: 0, VisitDays: 14),
        new("banks-4", Banks: 3, VisitDays: 4),
        new("banks-14", Banks: 3, VisitDays: 14),
    ];

    public override string Name => "drives";

    public override string Summary =>
        "How full drives end through the API, when donors book at a third of the model's rate, at it, and at three times it.";

    public override async Task<bool> RunAsync(string[] args)
    {
        int Number(int at, int usual) => args.Length > at ? int.Parse(args[at], CultureInfo.InvariantCulture) : usual;
        int[] seeds = [.. Enumerable.Range(Number(1, 500), Number(0, 8))];
        await using var postgres = new TestPostgres();
        Console.WriteLine($"{"Case", -12}{"Rate", 6}  {"First drive", -44}Second drive");
        var isMet = true;
        foreach (var one in Cases.Where(one => args.Length < 3 || one.Name.Contains(args[2], StringComparison.Ordinal)))
        {
            isMet &= await PlayAsync(one, seeds);
        }

        return isMet;
    }

    private static async Task<bool> PlayAsync(Case played, int[] seeds)
    {
        await using var server = await WorldServer.Start(learns: false);
        var worlds = new List<ServedWorld>();
        foreach (var options in Rates.SelectMany(rate => seeds.Select(seed => played.WorldOf(rate, seed))))
        {
            var served = await server.Add(options, new { noticeDays = NoticeDays, played.VisitDays }, historyDays: 120);
            served.AnswersAtWeights = played.IsExact ? options.BookingRate : null;
            if (played.Banks == 0)
            {
                await server.Api.Put($"/recipients/{served.World.Sites[0].Id}", new { closed = true }).Ok();
            }

            worlds.Add(served);
        }

        await server.Play(played.Days[^1] + 1);
        var isMet = true;
        foreach (var rate in worlds.GroupBy(served => served.World.Options.BookingRate))
        {
            var cells = played.Days.Select(day =>
            {
                var shares = rate.Select(served => ShareBooked(served, day)).ToList();
                var isInRange = shares.Average() is >= Least and <= Most;
                isMet &= isInRange;
                var range = $"{shares.Min():0%} to {shares.Max():0%}";
                var drawn = played.IsExact ? "" : $", least rate {rate.Min(served => TrueRate(served, day)):F2}";
                return $"{shares.Average():0%} ({range}{drawn}){(isInRange ? "" : " MISSED")}".PadRight(44);
            });
            Console.WriteLine($"{played.Name, -12}{rate.Key, 6:0.00}  {string.Concat(cells)}");
        }

        return isMet;
    }

    private static int DriveOn(ServedWorld served, int day) =>
        served.World.Sites.Index().Single(site => site.Item.DriveDays?[0] == day).Index;

    private static double ShareBooked(ServedWorld served, int day) =>
        (double)served.Blood.Booked(DriveOn(served, day), day) / Slots;

    /// <summary>The true chances of the drive's invitations, over their weights.</summary>
    private static double TrueRate(ServedWorld served, int day)
    {
        var drive = DriveOn(served, day);
        var sent = served.Blood.Messages.Zip(served.Weights).Where(one => one.First.Site == drive).ToList();
        return sent.Sum(one => served.World.Chance(one.First.Donor, drive)) / sent.Sum(one => one.Second);
    }

    private sealed record Case(string Name, int Banks, int VisitDays, bool IsExact = false)
    {
        public int[] Days => [NoticeDays + VisitDays - 1, (2 * (NoticeDays + VisitDays)) - 1];

        // A world needs a bank. For a drive alone that is closed, and nobody gives unasked.
        public WorldOptions WorldOf(double rate, int seed) =>
            new()
            {
                Seed = (ulong)seed,
                City = City.All[seed % City.All.Count],
                RadiusKm = 30,
                Donors = (int)(EnoughDonors * (Banks == 0 ? 1 : 2) * 14.0 / VisitDays / Math.Min(1, rate)),
                Sites = Math.Max(1, Banks),
                UnpromptedPerYear = Banks == 0 ? 0 : new WorldOptions().UnpromptedPerYear,
                BookingRate = rate,
                Overbooks = true,
                Drives = [.. Days.Select(day => new Drive(Slots, day))],
            };
    }
}
