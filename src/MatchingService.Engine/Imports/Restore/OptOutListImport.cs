using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Restore;

/// <summary>A list of donors, every one of whom has opted out.</summary>
internal sealed partial class OptOutListImport : RestoreImport
{
    private static readonly Column Donor = new("donorId", "id", "donor", "donor no", "donor number", "user id");

    public OptOutListImport(Staging staging)
        : base(staging, Donor)
    {
        // A whole register given here by mistake would opt everybody out, and only one call a donor ends that.
        var answer = staging
            .Unread.Select(at => Table.Header.Names[at])
            .FirstOrDefault(name => YesOrNo().IsMatch(Column.KeyOf(name)));
        if (answer is not null)
        {
            throw new BadInputException(
                "Every row of this list opts its donor out, "
                    + $"so it must not have the column {RowProblem.Quote(answer)}. "
                    + "Leave only the donors who opted out, and remove the column."
            );
        }
    }

    public static Column[] Columns => [Donor];

    public override string Subject => "restore/opt-outs";

    public override async Task MergeAsync()
    {
        await Staging.ExecuteAsync(
            "UPDATE donors SET opted_out = true "
                + "WHERE NOT opted_out AND id IN (SELECT donor_id FROM staged WHERE NOT rejected)"
        );
        await KeepForUnknownDonorsAsync(optedOut: "true", lastNotifiedOn: "NULL::date");
    }

    [GeneratedRegex("^(is|has)?(opt(ed)?(in|out)|consent(ed)?|(un)?subscribed|status|lat(itude)?)$")]
    private static partial Regex YesOrNo();
}
