namespace MatchingService.Core.Filling;

/// <summary>What a region's settings and history say of its slots today.</summary>
/// <param name="LongestNotice">The days from a run to the last date that it may invite to.</param>
/// <param name="Model">What scores today's invitations.</param>
/// <param name="SlotsPerAction">The operator's show rate, or 1: a booking holds its slot even if nobody comes.</param>
/// <param name="ShowRate">The operator's, or else the one that is learnt.</param>
/// <param name="FirstSentOn">The day of its first recent invitations; today where it has none.</param>
internal sealed record SlotTerms(
    DateOnly Today,
    int LeastNotice,
    int LongestNotice,
    string Model,
    double SlotsPerAction,
    double ShowRate,
    DateOnly FirstSentOn
)
{
    public int UsualNotice => (LeastNotice + LongestNotice) / 2;
}

/// <summary>How a region's donors really answer, as far as its feed has shown.</summary>
internal sealed class RegionResponse
{
    private const double LeastRatio = 0.05;

    /// <summary>The variance that a wrong curve adds to the ratio's logarithm, while no answer has had time to come.</summary>
    private const double CurveVariance = 0.5;

    /// <summary>Dates that are past must show this many unprompted bookings, before half as many are counted on.</summary>
    private const double PriorUnprompted = 5;

    /// <summary>Until a region has this many bookings, the rest of them are taken to be cancelled at the usual rate.</summary>
    private const double BookingsToJudge = 60;

    private const double UsualCancelRate = 0.12;

    private const double GreatestCancelRate = 0.5;

    private readonly AnswerFit fit;
    private readonly Dictionary<string, double> ratios = [];
    private readonly double leastRatio;
    private readonly double reportedCancelRate;
    private readonly DateOnly heardFrom;
    private readonly double heardUntil;
    private readonly double[] unpromptedWithin = new double[DelayCurve.Days];

    public RegionResponse(SlotTerms terms, FeedRecord record)
    {
        Terms = terms;
        Feed = FeedReach.KindOf(record);
        var ahead = record.Arrivals.Where(one => one.Ahead > 0).ToList();
        List<Answered> visits = [.. record.Bookings, .. record.Donations];

        record = FeedReach.WithoutGaps(record, terms.Today);
        if (Feed == Feed.Bookings)
        {
            (heardFrom, heardUntil) = (ahead.Min(one => one.ArrivedOn), FeedReach.HeardUntil(ahead, terms.Today));
            heardUntil += ShareOfTodayHeard(record);
            fit = FitBookings(record, record.Bookings);
            CountUnprompted(record.Arrivals);

            // Dates ahead have cancellations still to come, so they can only raise it.
            var past = ahead.FindAll(one => one.VisitDate < terms.Today);
            double RateWith(double ofUnseen) => Math.Max(CancelRateOf(ahead, ofUnseen), CancelRateOf(past, ofUnseen));
            CancelRate = RateWith(UsualCancelRate);

            // Invitations that are not on record by their day keep their prediction, so no guess lowers it.
            reportedCancelRate = record.Invited.Count > 0 ? CancelRate : RateWith(ofUnseen: 0);
        }
        else
        {
            fit = FitVisits(Feed == Feed.Visits ? record : FeedRecord.Empty);
        }

        // A stray report is no feed. So a handful of them can raise the invitations only by as many times.
        var reports = Feed == Feed.Bookings ? ahead.Sum(one => one.Ahead) : visits.Sum(one => one.Answers);
        leastRatio = Math.Max(LeastRatio, 1 / ((1 + reports) * (1 - CancelRate)));
        foreach (var model in record.Invited.Select(one => one.Model).Append(terms.Model).Distinct())
        {
            ratios[model] = fit.RatioOf(model);
        }

        var youth = 1 - fit.Curve.Within(terms.Today.DayNumber - terms.FirstSentOn.DayNumber);
        Variance = fit.VarianceOf(terms.Model) + (CurveVariance * youth);
    }

    public SlotTerms Terms { get; }
    public Feed Feed { get; }

    /// <summary>The share of bookings that their donors cancel.</summary>
    public double CancelRate { get; }

    /// <summary>Of the logarithm of today's model's ratio.</summary>
    public double Variance { get; }

    /// <summary>The answers for a unit of today's weight at the usual notice, over what the model predicts.</summary>
    public double UsualRatio => RatioOf(Terms.Model) * InTime(Terms.UsualNotice);

    /// <summary>The visits that invitations bring, for each that they were first taken to.</summary>
    public double VisitsForEachPredicted =>
        Feed == Feed.None
            ? 1
            : UsualRatio
                * (Feed == Feed.Bookings ? (1 - reportedCancelRate) * Terms.ShowRate : 1)
                / Terms.SlotsPerAction;

    /// <summary>The answers for a unit of a model's weight, given all the time that donors want.</summary>
    /// <param name="siteFactor">How much better a recipient draws than the region.</param>
    public double RatioOf(string model, double siteFactor = 1) =>
        Math.Max(leastRatio * fit.PriorRatio, siteFactor * ratios.GetValueOrDefault(model, fit.PriorRatio));

    /// <summary>The share of answers that come by the visit's date.</summary>
    public double InTime(int noticeDays) => Feed == Feed.Bookings ? fit.Curve.Within(noticeDays + 1) : 1;

    /// <summary>The share of some invitations' answers that are in by now.</summary>
    public double Heard(Invited invited) => fit.Curve.Within(DaysHeard(invited));

    /// <summary>Whether a date is past, and its bookings would have been reported.</summary>
    public bool HasHeardOut(DateOnly date) =>
        Feed == Feed.Bookings && date >= heardFrom && date.DayNumber + 1 <= heardUntil;

    /// <summary>The share of a date's unprompted bookings that arrive from so many days before it on.</summary>
    public double UnpromptedWithin(int days) => unpromptedWithin[Math.Clamp(days, 0, DelayCurve.Days - 1)];

    private static double CancelRateOf(List<Arrived> arrivals, double ofUnseen)
    {
        var bookings = arrivals.Sum(one => one.Ahead);
        var unseen = Math.Max(0, BookingsToJudge - bookings);
        var cancelled = arrivals.Sum(one => one.Cancelled) + (ofUnseen * unseen);
        return Math.Min(GreatestCancelRate, cancelled / (bookings + unseen));
    }

    // A feed that starts brings the bookings that are still ahead, and none of those behind.
    private double DaysHeard(Invited invited) =>
        invited.VisitDate < heardFrom ? 0 : Math.Min(heardUntil - invited.SentOn.DayNumber, invited.NoticeDays() + 1);

    private AnswerFit FitBookings(FeedRecord record, IEnumerable<Answered> answers) =>
        new(Terms.Today, Terms.UsualNotice, record.Invited.Select(one => (one, DaysHeard(one))), answers);

    /// <summary>A feed may bring the day's bookings before the run or after it, so what has come is the measure.</summary>
    private double ShareOfTodayHeard(FeedRecord record)
    {
        var today = Terms.Today;
        var arrived = record.Bookings.Where(one => one.AnsweredOn >= today).Sum(one => one.Answers);
        if (arrived == 0)
        {
            return 0;
        }

        var before = FitBookings(record, record.Bookings.Where(one => one.AnsweredOn < today));
        var due = record
            .Invited.Where(one => one.VisitDate >= today)
            .Sum(one =>
                one.Weight
                * before.RatioOf(one.Model)
                * before.Curve[Math.Clamp(today.DayNumber - one.SentOn.DayNumber, 0, DelayCurve.Days - 1)]
            );
        return Math.Min(1, arrived / due);
    }

    // Only dates between the first and the last reported visit count. Their delays tell nothing, so the whole curve is in.
    private AnswerFit FitVisits(FeedRecord record)
    {
        List<Answered> visits = [.. record.Bookings, .. record.Donations];
        var (first, last) = (
            visits.Min(one => (DateOnly?)one.AnsweredOn),
            visits.Max(one => (DateOnly?)one.AnsweredOn)
        );
        var heard = record.Invited.Where(one => one.VisitDate >= first && one.VisitDate <= last);
        return new(Terms.Today, DelayCurve.Days, heard.Select(one => (one, (double)DelayCurve.Days)), visits);
    }

    // One that arrived on or after its date may be history, or a donor who walked in.
    private void CountUnprompted(IEnumerable<Arrived> arrivals)
    {
        var past = arrivals.Where(one => one.ArrivedOn < one.VisitDate && one.VisitDate <= Terms.Today).ToList();
        var total = PriorUnprompted + past.Sum(one => one.Unprompted);
        foreach (var one in past)
        {
            for (var days = one.VisitDate.DayNumber - one.ArrivedOn.DayNumber; days < DelayCurve.Days; days++)
            {
                unpromptedWithin[days] += one.Unprompted / total;
            }
        }
    }
}
