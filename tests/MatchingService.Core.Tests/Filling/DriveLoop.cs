using MatchingService.Core.Filling;

namespace MatchingService.Core.Tests.Filling;

/// <summary>A drive that is filled day by day from its own bookings, with no database and no planner.</summary>
/// <param name="Rate">Real bookings over those that the model predicts.</param>
internal sealed record DriveLoop(double Rate, int VisitDays)
{
    public const string Drive = "drive";
    public const string Bank = "bank";
    public const string Model = "starter";
    public static readonly DateOnly Start = new(2026, 3, 2);

    private const double Weight = 0.04;
    private const int NoticeDays = 2;
    private const int Slots = 20;
    private const double CancelRate = 0.15;
    private const double DelayDays = 2;

    /// <summary>The days before the drive's first run, in which only the bank is offered.</summary>
    public int SettledDays { get; init; }

    public int BankInvitations { get; init; }

    /// <summary>Whether each run leaves the later ones their part, as a plan does, or takes all that it may.</summary>
    public bool Paces { get; init; }

    /// <returns>The share of its slots that is booked.</returns>
    public double Play(int seed)
    {
        var random = new Random(seed);
        var date = Start.AddDays(SettledDays + NoticeDays + VisitDays - 1);
        var (invited, answers) = (new List<Invited>(), new List<Answer>());
        void Send(string site, DateOnly today, DateOnly visit, int count)
        {
            var sent = new Invited(site, Model, today, visit, count * Weight, count * Weight, count);
            invited.Add(sent);
            for (var donor = 0; donor < count; donor++)
            {
                if (
                    random.NextDouble() < Rate * Weight
                    && today.AddDays((int)(-DelayDays * Math.Log(1 - random.NextDouble()))) is var on
                    && on <= visit
                )
                {
                    var cancels = random.NextDouble() < CancelRate;
                    answers.Add(
                        new(sent, on, cancels ? on.AddDays(random.Next(visit.DayNumber - on.DayNumber + 1)) : null)
                    );
                }
            }
        }

        for (var today = Start; today <= date.AddDays(-NoticeDays); today = today.AddDays(1))
        {
            var runsLeft = date.DayNumber - NoticeDays - today.DayNumber + 1;
            if (runsLeft <= VisitDays)
            {
                var fill = FillOn(today, date, invited, answers.FindAll(answer => answer.On < today));
                var room = Math.Min(fill.RoomToday(Slots), fill.Room(Slots) / (Paces ? runsLeft : 1));
                Send(Drive, today, date, (int)Math.Ceiling(Math.Max(0, room) / Weight));
            }

            Send(Bank, today, today.AddDays(NoticeDays), BankInvitations);
        }

        return (double)answers.Count(answer => answer is { To.Owner: Drive, CancelledOn: null }) / Slots;
    }

    private DateFill FillOn(DateOnly today, DateOnly date, List<Invited> invited, List<Answer> heard)
    {
        var sent = invited.FindAll(one => one.Notifications > 0);
        var record = new FeedRecord(
            sent,
            heard.ConvertAll(one => new Answered("", Model, one.To.SentOn, one.On, 1)),
            [],
            heard.ConvertAll(one => new Arrived("", one.On, one.To.VisitDate, 1, 0, one.CancelledOn < today ? 1 : 0))
        );
        var first = sent.Count > 0 ? sent[0].SentOn : today;
        var terms = new SlotTerms(today, NoticeDays, NoticeDays + VisitDays - 1, Model, 1, 1, first);
        var own = sent.FindAll(one => one.Owner == Drive);
        var answers = heard.FindAll(one => one.To.Owner == Drive);
        var booked = answers.Count(one => !(one.CancelledOn < today));
        var stored = new DateRecord(Drive, date, own.Sum(one => one.Predicted), booked, 0, 0, answers.Count, booked, 0);
        return new SiteFill(new RegionResponse(terms, record), [stored], own).On(date);
    }

    private sealed record Answer(Invited To, DateOnly On, DateOnly? CancelledOn);
}
