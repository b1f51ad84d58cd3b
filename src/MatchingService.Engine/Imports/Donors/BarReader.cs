using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Reads each row's opt-out, pause, deferral and last donation. The strongest cell wins, and a bar that cannot be read
/// still bars.
/// </summary>
internal sealed class BarReader
{
    private readonly Staging staging;
    private readonly Table table;
    private readonly Field<string?> id;
    private readonly List<BarColumn> columns;
    private readonly int[] others;
    private readonly int[] remarks;
    private readonly DateOnly today;
    private readonly RegionalDates.DateField paused;
    private readonly RegionalDates.DateField deferred;
    private readonly RegionalDates.DateField donated;
    private RowBars row;

    /// <summary>Make it last, so that the other fields have claimed their columns.</summary>
    public BarReader(Staging staging, Field<string?> id)
    {
        this.staging = staging;
        this.id = id;
        table = staging.Table;
        today = staging.Dates.EarliestToday;
        columns = BarHeaders.Find(staging);
        others = [.. staging.Unread.Where(at => !BarHeaders.IsConsentNote(table.Header.Names[at], columns))];
        remarks = Array.FindAll(others, at => BarWords.HoldsRemarks(table.Header.Names[at]));
        UnclearValues = BarHeaders.NoUnclearValues(staging);
        Consent = new(staging, PlaceOf(BarSense.OptedIn));
        paused = new(staging.Dates, "paused_until");
        deferred = new(staging.Dates, "deferred_until");
        donated = new(staging.Dates, "last_donated_on");

        // The first of these fields reads the row for them all.
        var hasDeferrals = columns.Exists(column => column.IsDeferral);
        staging.Add(StagedColumn.Boolean("opted_out"), ReadRow, columns.Count + others.Length > 0);
        staging.Add(StagedColumn.Boolean("bar_is_guess"), () => row.IsGuess, columns.Count + others.Length > 0);
        staging.Add(StagedColumn.Boolean("consents"), () => row.Consents, PlaceOf(BarSense.OptedIn) >= 0);
        staging.Add(
            StagedColumn.Id("cleared_by"),
            () => row.Deferral == BarStatus.Clear ? row.ClearedBy?.ToText() : null,
            hasDeferrals
        );
        staging.Add(StagedColumn.Id("open_deferral"), () => row.OpenDeferralOn(today)?.ToText(), hasDeferrals);
        staging.Add(StagedColumn.Boolean("only_ineligible"), () => IsOnlyIneligible, hasDeferrals);
        staging.Dates.Add(paused, () => row.PausedUntil, PlaceOf(BarSense.PausedUntil) >= 0);
        staging.Dates.Add(deferred, () => row.DeferredUntil(today), hasDeferrals);
        staging.Dates.Add(donated, () => row.LastDonatedOn, PlaceOf(BarSense.LastDonatedOn) >= 0);
    }

    public UnclearValues UnclearValues { get; }

    public ConsentColumn Consent { get; }

    public int OptOuts { get; private set; }

    /// <summary>The rows that pause or defer a donor who has not opted out.</summary>
    public int OtherBars { get; private set; }

    public bool SawEligible { get; private set; }

    /// <summary>Whether some row has an undated "no" that a donation could explain.</summary>
    public bool SawOnlyIneligible { get; private set; }

    public DateOnly? LatestDonation { get; private set; }

    /// <summary>The column under which findings about a row's bars are listed.</summary>
    public int ReportedAt =>
        columns
            .Where(column => column.Sense != BarSense.LastDonatedOn)
            .Select(column => column.Place)
            .FirstOrDefault(-1);

    private bool IsOnlyIneligible => !row.NamesDeferral && row.OpenDeferralOn(today) is not null;

    public int PlaceOf(BarSense sense) =>
        columns.Where(column => column.Sense == sense).Select(column => column.Place).FirstOrDefault(-1);

    private bool? ReadRow()
    {
        row = table.IsMisshapen ? ReadMisalignedRow() : ReadCells(shift: 0);
        ReadOtherColumns();
        SawEligible |= row.Deferral == BarStatus.Clear;
        SawOnlyIneligible |= IsOnlyIneligible;
        LatestDonation = RowBars.Later(LatestDonation, row.LastDonatedOn);
        if (!row.Bars(today))
        {
            return row.OptedOut;
        }

        if (id.Value is null)
        {
            Warn(ReportedAt, "The row holds an opt-out or another bar, but no id. Its donor can still be notified.");
            return null;
        }

        if (table.IsMisshapen)
        {
            Warn(ReportedAt, "The row's cells may be out of place, and with them its id and its bar. Check the donor.");
        }

        OptOuts += row.OptedOut == true ? 1 : 0;
        OtherBars += row.OptedOut == true ? 0 : 1;
        return row.OptedOut;
    }

    // An unquoted separator pushes the later cells to the right. Each push under which all cells can be read may be
    // the true one, so all of their bars hold.
    private RowBars ReadMisalignedRow()
    {
        var widest = Math.Max(0, table.Width - table.Header.Names.Count);
        var readings = Enumerable.Range(0, widest + 1).Select(ReadCells).ToList();
        var readable = readings.FindAll(reading => !reading.IsGuess);
        var joined = (readable.Count > 0 ? readable : readings).Aggregate((one, other) => one.Join(other));
        return joined with { IsGuess = true };
    }

    private RowBars ReadCells(int shift)
    {
        var bars = new RowBars();
        var (hasDetail, isPermanent) = (false, false);
        foreach (var column in columns)
        {
            var place = column.Place;
            switch (SenseOfCell(column, shift))
            {
                case BarSense.LastDonatedOn:
                    bars.LastDonatedOn = RowBars.Later(bars.LastDonatedOn, donated.DateOf(ReadDonation(place, shift)));
                    break;
                case BarSense.PausedUntil:
                    bars.PausedUntil = RowBars.Later(bars.PausedUntil, paused.DateOf(ReadEnd(column, shift, ref bars)));
                    break;
                case BarSense.DeferredUntil:
                    bars.DeferralEnd = RowBars.Later(
                        bars.DeferralEnd,
                        deferred.DateOf(ReadEnd(column, shift, ref bars))
                    );
                    break;
                case BarSense.NextEligibleOn:
                    var eve = DayBefore(ReadEnd(column, shift, ref bars));
                    bars.LastIneligibleDay = RowBars.Later(bars.LastIneligibleDay, deferred.DateOf(eve));
                    break;
                case BarSense.DeferralDetail:
                    hasDetail |= BarWords.Read(table.Raw(place + shift), column.Sense) >= BarStatus.Deferred;
                    isPermanent |= BarWords.CallsPermanent(table.Raw(place + shift));
                    break;
                default:
                    ReadFlag(column, shift, ref bars);
                    break;
            }
        }

        var hasEnd = (bars.DeferralEnd ?? bars.LastIneligibleDay) is not null;
        if (hasDetail && (bars.Deferral >= BarStatus.Deferred || (bars.Deferral == BarStatus.Silent && !hasEnd)))
        {
            // A status that defers can also end the deferral, whatever reason stands beside it.
            bars.Note(
                isPermanent ? BarStatus.DeferredForGood : BarStatus.Deferred,
                bars.DeferredBy ?? OpenDeferral.Flag
            );
        }

        return bars;
    }

    private static WrittenTime? DayBefore(WrittenTime? day) =>
        day is { } time && time != EndDate.Never ? time with { Clock = time.Clock.AddDays(-1) } : day;

    // A date under Eligible is the day from which the donor is.
    private BarSense SenseOfCell(BarColumn column, int shift) =>
        column.Sense == BarSense.Eligible && BarWords.IsDate(table.Raw(column.Place + shift))
            ? BarSense.NextEligibleOn
            : column.Sense;

    private WrittenTime? ReadDonation(int place, int shift)
    {
        if (table.IsMisshapen)
        {
            var time = table.EndDate(place, shift).Time;
            return time == EndDate.Never ? null : time;
        }

        return BarWords.SaysNeverDonated(table.Raw(place)) ? null : table.Time(place);
    }

    private WrittenTime? ReadEnd(BarColumn column, int shift, ref RowBars bars)
    {
        var cell = table.Raw(column.Place + shift);
        var end = table.EndDate(column.Place, shift);

        // Nothing is next eligible "no", and a bar until "unknown" has begun.
        var isOpenEnded =
            column.Sense == BarSense.NextEligibleOn
                ? cell is [not '0', ..] && Words.Boolean(cell) == false
                : cell is "?" || cell.Equals("unknown", StringComparison.OrdinalIgnoreCase);
        end = isOpenEnded ? EndDate.Unreadable : end;
        if (end.Doubt is null)
        {
            return end.Time;
        }

        if (table.IsIgnoredValue(column.Place, cell))
        {
            return null;
        }

        bars.IsGuess |= end == EndDate.Unreadable;
        WarnOfCell(column.Place, end.Doubt);
        return end.Time;
    }

    private void ReadFlag(BarColumn column, int shift, ref RowBars bars)
    {
        var cell = table.Raw(column.Place + shift);
        var status = table.IsIgnoredValue(column.Place, cell)
            ? BarStatus.Silent
            : BarWords.Read(table.Meant(column.Place, cell), column.Sense);
        if (!table.IsMisshapen)
        {
            Consent.Note(column.Place, status);
        }

        if (status == BarStatus.Unreadable)
        {
            bars.IsGuess = true;
            bars.HasUnreadFlag |= !column.IsConsent;
            status = AssumeBar(column);
        }

        if (column.Sense == BarSense.OptedIn && table.Has(column.Place + shift))
        {
            bars.Consents = bars.Consents == true || status == BarStatus.Clear;
        }

        if (status == BarStatus.OptedOut)
        {
            bars.OptedOut = true;
        }
        else if (column.IsConsent)
        {
            bars.OptedOut ??= status == BarStatus.Clear ? false : null;
        }
        else
        {
            bars.Note(status, column.Sense == BarSense.Status ? OpenDeferral.Status : OpenDeferral.Flag);
        }
    }

    private BarStatus AssumeBar(BarColumn column)
    {
        var place = column.Place;
        if (column.IsConsent)
        {
            var cell = RowProblem.Quote(table.Raw(place));
            table.Reject(place, $"{cell} is neither yes nor no. Use yes/no, true/false or 1/0.");
            return BarStatus.OptedOut;
        }

        if (column.Sense == BarSense.Status && !table.IsMisshapen)
        {
            UnclearValues.Add(place);
        }

        WarnOfCell(place, "is neither yes nor no, so the donor is deferred: for good, unless the row gives an end.");
        return column.Sense == BarSense.PermanentlyDeferred ? BarStatus.DeferredForGood : BarStatus.Ineligible;
    }

    private void ReadOtherColumns()
    {
        var widest = table.IsMisshapen ? Math.Max(0, table.Width - table.Header.Names.Count) : 0;
        foreach (var place in others)
        {
            for (var shift = 0; shift <= widest && row.OptedOut != true; shift++)
            {
                var cell = table.Raw(place + shift);
                var status = BarWords.ReadFreeText(table.Meant(place, cell));
                var isRemark = status != BarStatus.Silent || (row.LacksEnd(today) && remarks.Contains(place));
                if (!isRemark || table.IsIgnoredValue(place, cell))
                {
                    continue;
                }

                if (status == BarStatus.OptedOut)
                {
                    WarnOfCell(place, "counts as an opt-out, unless the column is named in 'ignore'.");
                    staging.Findings.Columns.Barring.Add(place);
                    row.OptedOut = true;
                }
                else if (row.LacksEnd(today))
                {
                    row.NamesDeferral |= status != BarStatus.Silent;
                    row.Deferral = BarWords.CallsPermanent(cell) ? BarStatus.DeferredForGood : row.Deferral;
                }
                else if (!table.IsMisshapen && row.DeferredUntil(today) != Donor.ForGood)
                {
                    UnclearValues.Add(place);
                }
            }
        }
    }

    // The cells of a misaligned row may belong to other columns, so it gets one warning for them all.
    private void WarnOfCell(int place, string predicate)
    {
        if (!table.IsMisshapen)
        {
            Warn(place, $"{RowProblem.Quote(table.Raw(place))} {predicate}");
        }
    }

    private void Warn(int place, string message) =>
        staging.Findings.Warning(new(table.Row, place < 0 ? null : table.Header.Names[place], message));
}
