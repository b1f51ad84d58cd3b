using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply.Need;

/// <summary>Works out each group's <see cref="StockNeed"/> from what would happen if nobody more were invited.</summary>
internal static class StockNeeds
{
    private const int MeanDays = 28;

    /// <summary>
    /// The margin, in standard deviations of the net flow over the days that a gap takes to close. It adds to the target
    /// as errors do, so it tells where the target is few units. Luck adds more, since no message can lower a stock.
    /// </summary>
    private const double MarginSpreads = 1;

    /// <summary>The aim is at most this share of the shelf life.</summary>
    private const double UsableLife = 0.6;

    /// <summary>Greater losses come from too much stock, which the projection expires by itself.</summary>
    private const double MostUsualLoss = 0.03;

    /// <returns>One for each group with fresh stock, issues and collections.</returns>
    public static List<StockNeed> Of(ProductSupply supply, IReadOnlyList<SentInvitations> sent, NeedTerms terms)
    {
        var outlooks = supply.Outlooks();
        double Collected(GroupOutlook outlook) => outlook.Collected?.Total(supply.Today, MeanDays).Expected ?? 0;
        var all = outlooks.Sum(Collected);
        return
        [
            .. from outlook in outlooks
            where outlook.Projection is not null
            let stock = new StockNeed(outlook.Group, outlook.Product)
            {
                Units = outlook.Projection!.Expected(supply.Today, 1)[0],
                Mix = all > 0 ? Collected(outlook) / all : 0,
            }
            select Complete(stock, outlook, supply, new PromptedDonations(sent, stock, terms, supply.Today), terms),
        ];
    }

    private static StockNeed Complete(
        StockNeed stock,
        GroupOutlook outlook,
        ProductSupply supply,
        PromptedDonations prompted,
        NeedTerms terms
    )
    {
        var (group, today) = (stock.Group, supply.Today);
        var collections = supply.CollectionsOf(group)!;
        var (collected, expired) = (collections.PastOf(group), supply.Expired?.PastOf(group) ?? []);
        var demand = supply.Issued.Forecast(
            PastDemand.Of(stock.Units, supply.Issued.PastOf(group), collected, expired)
        );
        var unprompted = collections.Forecast(prompted.TakeOutOf(collected));

        // The outlook carries an older report forward as if the days without flows had had the usual invitations.
        var unreported = Enumerable
            .Range(1, Math.Max(0, today.DayNumber - outlook.Stock!.ReportedOn.DayNumber))
            .Where(back => double.IsNaN(collected[^back]))
            .Select(back => today.AddDays(-back))
            .Sum(date => unprompted.On(date).Expected + prompted.On(date) - outlook.Collected!.On(date).Expected);
        stock = stock with { Units = Math.Max(0, stock.Units + unreported) };

        double Daily(FlowForecast? flow) => (flow?.Total(today, MeanDays).Expected ?? 0) / MeanDays;

        var losses = supply.Expired?.ForecastOf(group) is { } lost
            ? Changed(lost, (_, units) => Math.Min(units, MostUsualLoss * Daily(demand)))
            : null;
        var pace = new AskingPace(terms, supply, unprompted);
        var spread = double.Hypot(
            demand.Total(today, pace.FirstDay).Spread,
            unprompted.Total(today, pace.FirstDay).Spread
        );
        var aim = Math.Min(
            double.Hypot(terms.TargetDays * Daily(demand), MarginSpreads * spread),
            UsableLife * StockProjection.ShelfLifeDays(stock.Product) * Daily(demand)
        );

        // Where the usual bookings of a date are known, its real ones tell how the answers went. Elsewhere the
        // invitations are believed, and bookings count where they are more.
        var booked = supply.Booked is { } ahead ? ahead with { UsualDaily = ahead.UnpromptedDaily } : null;
        bool IsHeard(DateOnly date) =>
            booked?.UsualDaily.ElementAtOrDefault(date.DayNumber - today.DayNumber) is not null;
        double Unanswered(DateOnly date) => pace.TurnoutOn(date) * prompted.UnansweredOn(date);
        double Believed(DateOnly date) =>
            IsHeard(date) ? 0 : (pace.TurnoutOn(date) * prompted.On(date)) - Unanswered(date);
        var answered = Changed(unprompted, (date, units) => units + Believed(date));
        var coming = Changed(booked?.Inform(answered, group, stock.Mix, today) ?? answered, (date, units) =>
            units + Unanswered(date)
        );
        return stock with
        {
            AimUnits = aim,
            DailyDemand = Daily(demand),
            DailyUnprompted = Daily(unprompted),
            DailyShortfall = Math.Max(0, Daily(demand) + Daily(losses) - Daily(unprompted)),
            OnTheWay =
                (booked?.Coming.Sum(count => count.Donations * stock.ShareOf(count.Group)) ?? 0)
                + Enumerable.Range(0, FlowHistory.AheadDays).Sum(day => Unanswered(today.AddDays(day))),
            Wanted = pace.WantedToday(new(stock.Product, stock.Units, today, demand, coming, losses), aim),
        };
    }

    private static FlowForecast Changed(FlowForecast flow, Func<DateOnly, double, double> expected) =>
        flow with
        {
            Days =
            [
                .. flow.Days.Select(
                    (day, at) => day with { Expected = expected(flow.First.AddDays(at), day.Expected) }
                ),
            ],
        };
}
