namespace MatchingService.Core.Filling;

/// <summary>
/// Fits a curve of delays, and each model's answers for a unit of weight. The answers at a delay are a Poisson count,
/// whose mean is weight × ratio × the curve's share. Recent invitations count for more.
/// </summary>
internal sealed class AnswerFit
{
    /// <summary>The prior counts for this many answers. Half of one makes a third as likely as three times.</summary>
    private const double PriorAnswers = 0.5;

    private const double HalfLifeDays = 10;
    private const int Rounds = 10;

    private readonly Dictionary<string, ByDelay> models = [];
    private readonly DateOnly today;
    private readonly int usualNotice;

    /// <param name="usualNotice">Until answers say otherwise, a weight is the chance of one at this notice.</param>
    /// <param name="invited">Each with the days of its answers that are in.</param>
    public AnswerFit(
        DateOnly today,
        int usualNotice,
        IEnumerable<(Invited Invited, double DaysHeard)> invited,
        IEnumerable<Answered> answered
    )
    {
        (this.today, this.usualNotice) = (today, usualNotice);
        foreach (var (one, daysHeard) in invited)
        {
            var (exposure, weight) = (Of(one.Model).Weight, Recency(one.SentOn) * one.Weight);
            for (var day = 0; day < Math.Min(daysHeard, DelayCurve.Days); day++)
            {
                exposure[day] += weight * Math.Min(1, daysHeard - day);
            }
        }

        foreach (var one in answered)
        {
            var delay = Math.Clamp(one.AnsweredOn.DayNumber - one.SentOn.DayNumber, 0, DelayCurve.Days - 1);
            Of(one.Model).Answers[delay] += Recency(one.SentOn) * one.Answers;
        }

        var scores = DelayCurve.Smooth.Select(one => Math.Log(one.Chance) + LogLikelihoodOf(one.Curve)).ToList();
        var smooth = Curve = DelayCurve.MeanOf([
            .. DelayCurve.Smooth.Zip(scores, (one, score) => (one.Curve, Math.Exp(score - scores.Max()))),
        ]);
        for (var round = 0; round < Rounds && models.Count > 0; round++)
        {
            var (answers, exposure) = (new double[DelayCurve.Days], new double[DelayCurve.Days]);
            foreach (var (model, counts) in models)
            {
                var ratio = RatioOf(model);
                for (var day = 0; day < DelayCurve.Days; day++)
                {
                    answers[day] += counts.Answers[day];
                    exposure[day] += ratio * counts.Weight[day];
                }
            }

            Curve = smooth.Given(answers, exposure);
        }
    }

    public DelayCurve Curve { get; }

    /// <summary>The ratio of a model that has no invitations yet.</summary>
    public double PriorRatio => 1 / Curve.Within(usualNotice + 1);

    /// <summary>The answers for a unit of a model's weight, given all the time that donors want.</summary>
    public double RatioOf(string model)
    {
        if (!models.TryGetValue(model, out var counts))
        {
            return PriorRatio;
        }

        return (counts.Answers.Sum() + PriorAnswers) / (counts.WeightHeard(Curve) + (PriorAnswers / PriorRatio));
    }

    /// <summary>The variance of that ratio's logarithm, as far as the count of answers decides it.</summary>
    public double VarianceOf(string model) =>
        1 / (1 + (models.TryGetValue(model, out var counts) ? counts.Answers.Sum() : 0));

    // Each model's ratio is integrated out.
    private double LogLikelihoodOf(DelayCurve curve)
    {
        var priorWeight = PriorAnswers * curve.Within(usualNotice + 1);
        return models.Values.Sum(counts =>
            counts.Answers.Select((answers, day) => answers * Math.Log(curve[day])).Sum()
            + (PriorAnswers * Math.Log(priorWeight))
            - ((counts.Answers.Sum() + PriorAnswers) * Math.Log(counts.WeightHeard(curve) + priorWeight))
        );
    }

    private double Recency(DateOnly sentOn) => Math.Pow(0.5, (today.DayNumber - sentOn.DayNumber) / HalfLifeDays);

    private ByDelay Of(string model) =>
        models.TryGetValue(model, out var counts) ? counts : models[model] = new ByDelay();

    private sealed class ByDelay
    {
        public double[] Weight { get; } = new double[DelayCurve.Days];
        public double[] Answers { get; } = new double[DelayCurve.Days];

        public double WeightHeard(DelayCurve curve) => Weight.Select((weight, day) => weight * curve[day]).Sum();
    }
}
