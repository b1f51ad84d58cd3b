using MatchingService.Core.Policies;

namespace MatchingService.Simulation.Hidden;

/// <summary>
/// A <see cref="World"/> as its days pass. Tell it each day's messages, and then end the day. Every draw depends on the
/// seed, the donor and the day alone, so policies share their luck, and the same messages give the same history.
/// Members that say "truth" are for judges: no model or policy may see them.
/// </summary>
internal sealed class BloodService
{
    private const int LongestDelayDays = 7;

    // Played before the history starts, so that it does not start with every donor free.
    private const int WarmUpDays = 120;

    private readonly WorldOptions options;
    private readonly DonorState[] donors;
    private readonly Diary diary;
    private readonly Unprompted unprompted;
    private readonly BloodStock stock;
    private readonly List<SentMessage> messages = [];
    private readonly List<DayReport> reports = [];
    private readonly PriorityQueue<(SentMessage Message, Draws Luck), (int Day, int Donor, int SentOn)> answers = new();
    private List<int> optOuts = [];
    private int prompted;

    public BloodService(World world)
    {
        (World, options) = (world, world.Options);
        donors = [.. world.Donors.Select(donor => new DonorState(donor.IsFemale ? options.Women : options.Men))];
        diary = new Diary(world, donors);
        Today = -PastReport.Days - WarmUpDays;
        unprompted = new Unprompted(world, donors, diary, Today);
        var given = new List<HiddenDonation>();
        for (; Today < 0; Today++)
        {
            given.AddRange(Visits().Donations.Where(donation => donation.Day >= -PastReport.Days));
        }

        // A log of donations shows no deferral, so none outlasts it.
        Array.ForEach(donors, donor => donor.DeferredUntil = int.MinValue);

        // Donors have been joining all along, so last year's giving is reckoned for each day that a donor was there.
        var donorDays = world.Donors.Sum(donor => (double)Math.Min(365, donor.TenureDays));
        stock = new BloodStock(world, given.Count(one => one.Day >= -365) * donors.Length / Math.Max(1, donorDays));
        var byDay = given.ToLookup(donation => donation.Day);
        var flows = Enumerable
            .Range(-PastReport.Days, PastReport.Days)
            .SelectMany(day => stock.PastDay(day, byDay[day]));
        Past = new PastReport(given, [.. diary.Live], [.. flows], stock.OnHand);
    }

    public World World { get; }

    /// <summary>The day that has not ended yet.</summary>
    public int Today { get; private set; }

    public PastReport Past { get; }

    /// <summary>One for each day that has ended.</summary>
    public IReadOnlyList<DayReport> Reports => reports;

    /// <summary>This morning's units on hand, by group.</summary>
    public IReadOnlyList<int> Stock => stock.OnHand;

    /// <summary>Truth.</summary>
    public IReadOnlyList<SentMessage> Messages => messages;

    /// <summary>What the reports so far show: they have not opted out, hold no booking, and may give on that day.</summary>
    public bool MayBeInvited(int donor, int visitDay) => !donors[donor].HasOptedOut && donors[donor].IsFreeOn(visitDay);

    /// <summary>The bookings of that date that were not cancelled.</summary>
    public int Booked(int site, int day) => diary.Taken(site, day);

    /// <summary>The first date from this one on which the site is open, if there is one within a week.</summary>
    public int? FirstOpen(int site, int day) => diary.FirstOpen(site, day);

    /// <summary>Closes a date from today on. Its bookings follow it to a later one, or without one are cancelled.</summary>
    public void Close(int site, int day, int? movedTo = null) => diary.Close(site, day, movedTo, Today);

    /// <summary>
    /// Truth: the expected bookings of this message if it were sent now, and of the same about the donor's other
    /// banks. It leaves out that a date may fill, and that the donor may give elsewhere before they answer.
    /// </summary>
    public GainTally Expected(int donor, int site, int visitDay)
    {
        var gain = World.Gain(donor, site, Today) * Readiness(donor, visitDay);
        return gain with { Chosen = gain.Chosen * InTime(site, visitDay) };
    }

    /// <summary>One who answers after the visit's date takes the site's next, and a drive may have none.</summary>
    /// <param name="chance">Replaces the true chance of an answer.</param>
    /// <returns>Truth.</returns>
    public SentMessage Send(int donor, int site, int visitDay, double? chance = null)
    {
        var luck = DrawStream.Answer.For(options.Seed, donor, Today);
        var answered = luck.Next() < (chance ?? World.Chance(donor, site) * Readiness(donor, visitDay));
        var message = new SentMessage(Today, donor, site, visitDay, Expected(donor, site, visitDay), answered);
        messages.Add(message);
        donors[donor].Receive(Today, answered, options);
        if (luck.Next() < options.OptOutRate && !donors[donor].HasOptedOut)
        {
            donors[donor].HasOptedOut = true;
            optOuts.Add(donor);
        }

        if (answered)
        {
            var delay = (int)(-options.DelayDays * Math.Log(1 - (DelayUnder(LongestDelayDays) * luck.Next())));
            answers.Enqueue((message, luck), (Today + delay, donor, Today));
        }

        return message;
    }

    public DayReport EndDay()
    {
        while (answers.TryPeek(out _, out var on) && on.Day == Today)
        {
            var (message, luck) = answers.Dequeue();
            var wanted = Wanted(message.VisitDay, Today);
            prompted += diary.TryBook(message.Donor, message.Site, wanted, Today, luck) ? 1 : 0;
        }

        var visits = Visits();
        reports.Add(
            visits with
            {
                OptOuts = optOuts,
                Flows = stock.EndDay(Today, visits.Donations),
                Stock = stock.OnHand,
            }
        );
        (optOuts, Today) = ([], Today + 1);
        return reports[^1];
    }

    /// <summary>Truth. It plays the same days again without messages.</summary>
    public WorldTotals Totals()
    {
        var silent = new BloodService(World);
        var donations = reports.Sum(report => report.Donations.Count());
        return new(
            messages.Count,
            messages.Sum(message => message.Gain.Chosen),
            prompted,
            donations,
            Caused: donations - reports.Sum(_ => silent.EndDay().Donations.Count()),
            reports.Sum(report => report.OptOuts.Count),
            stock.Demand,
            stock.Short,
            stock.Expired
        );
    }

    private static int Wanted(int visitDay, int answersOn) => answersOn <= visitDay ? visitDay : answersOn + 1;

    private DayReport Visits()
    {
        var walkIns = unprompted.Play(Today);
        return new(Today, diary.EndDay(Today), walkIns, [], [], []);
    }

    private double Readiness(int donor, int visitDay) =>
        MayBeInvited(donor, visitDay) ? donors[donor].Freshness(Today, options) * options.GivingOn(visitDay) : 0;

    private double DelayUnder(int days) => 1 - Math.Exp(-days / options.DelayDays);

    /// <summary>The chance that an answer still finds an open date.</summary>
    private double InTime(int site, int visitDay) =>
        World.Sites[site].IsDrive
            ? Enumerable
                .Range(0, LongestDelayDays)
                .Where(delay => diary.FirstOpen(site, Wanted(visitDay, Today + delay)) is not null)
                .Sum(delay => DelayUnder(delay + 1) - DelayUnder(delay)) / DelayUnder(LongestDelayDays)
            : 1;
}
