using System.Globalization;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// What becomes of a list's undated "no". Many registers say it of everybody who has just given, and take it back later.
/// </summary>
internal static class OpenDeferrals
{
    private static readonly Region NewRegion = new() { Id = Region.DefaultId };

    /// <summary>A yes ends the deferral that a column of its own strength, or a weaker one, began.</summary>
    public static MergedColumn Merged { get; } =
        new(
            "open_deferral",
            WhenStored: "least(s.open_deferral, CASE WHEN s.cleared_by <= t.open_deferral THEN NULL ELSE t.open_deferral END)",
            WhenNew: "s.open_deferral"
        );

    /// <summary>Drops each "no" that the donor's latest listed donation explains, since its interval bars them anyway.</summary>
    /// <param name="regionOfRow">SQL for the region of the staged row <c>s</c>.</param>
    public static Task DropExplainedAsync(Staging staging, string regionOfRow)
    {
        var today = string.Create(CultureInfo.InvariantCulture, $"date '{staging.Dates.EarliestToday:O}'");
        return staging.ExecuteAsync(
            $"""
            UPDATE staged s SET open_deferral = NULL
            FROM (
                SELECT DISTINCT ON (id) id, last_donated_on AS date, coalesce(product, 'whole') AS product FROM staged
                WHERE only_ineligible AND last_donated_on > {today} - {DonationRule.YearDays}
                ORDER BY id, last_donated_on DESC) AS given
            WHERE s.id = given.id AND s.only_ineligible AND coalesce(
                (SELECT CASE WHEN r.donation_rules IS NULL THEN given.date + r.donation_interval_days > {today}
                    ELSE breaks_donation_rules(
                        r.donation_rules, r.donation_interval_days, coalesce(s.sex, (SELECT sex FROM donors WHERE id = s.id)),
                        ARRAY[given.date], ARRAY[product_number(given.product)], NULL, NULL, given.product, {today}) END
                FROM regions r WHERE r.id = {regionOfRow}),
                given.date + {NewRegion.DonationIntervalDays} > {today})
            """
        );
    }
}
