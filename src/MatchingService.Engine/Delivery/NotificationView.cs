using MatchingService.Core.Graphs;
using MatchingService.Engine.Runs;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>A donor, and the recipient to tell them about.</summary>
/// <param name="Id">Use it as the idempotency key of your send. Null only in a dry run.</param>
/// <param name="Weight">The model's chance of a meaningful action.</param>
/// <param name="Candidates">How many of the donor's recipients were open.</param>
/// <param name="Propensity">The chance that the policy made this choice; null where it is not known exactly.</param>
/// <param name="Arm">Null outside an experiment.</param>
/// <param name="VisitDate">The date to invite the donor to.</param>
/// <param name="CancelReason">
/// Whose change cancelled it: <c>donor</c> or <c>recipient</c>. Null unless it is <c>cancelled</c>.
/// </param>
/// <param name="AppealId">The appeal that made it; null for one of the daily run.</param>
/// <param name="ModelId">The model that gave the weight.</param>
internal record NotificationView(
    Guid? Id,
    DateOnly Date,
    string Region,
    string DonorId,
    string RecipientId,
    double Weight,
    double DistanceKm,
    int Candidates,
    double? Propensity,
    string? Arm,
    NotificationStatus Status,
    bool MeaningfulAction,
    DateOnly VisitDate,
    string? CancelReason,
    string? AppealId,
    string? ModelId
)
{
    /// <summary>The recipient's name when the notification was made. A later change does not alter it.</summary>
    public string? RecipientName { get; init; }

    /// <summary>Its address then.</summary>
    public string? RecipientAddress { get; init; }

    /// <summary>The visit date's own hours then, or else the recipient's.</summary>
    public string? Hours { get; init; }

    internal BloodGroup? ChosenGroup { get; init; }

    /// <summary>The donor's numbers and categories, as JSON.</summary>
    internal string? ChosenAttributes { get; init; }

    /// <summary>Gives views the name, address and hours of their recipients, which they lack until then.</summary>
    public static async Task<List<NotificationView>> WordAsync(
        MatchingDb db,
        List<NotificationView> views,
        CancellationToken cancellation = default
    )
    {
        var visits = views.ConvertAll(view => new ToldVisit(
            view.Id is { } id ? RunIds.RunOf(id) : Guid.Empty,
            view.RecipientId,
            view.VisitDate
        ));
        var wordings = await Wordings.ReadAsync(db, visits, cancellation);
        return
        [
            .. views.Zip(visits.Select(visit => wordings[visit]), (view, told) =>
                view with
                {
                    RecipientName = told.Name,
                    RecipientAddress = told.Address,
                    Hours = told.Hours,
                }
            ),
        ];
    }

    /// <param name="modelId">The model of all the rows, where the caller knows it. That spares a search for each.</param>
    public static IQueryable<NotificationView> Of(
        IQueryable<Notification> rows,
        MatchingDb db,
        string? modelId = null
    ) =>
        rows.Select(row => new NotificationView(
            row.Id,
            row.Date,
            row.RegionId,
            row.DonorId,
            row.RecipientId,
            row.Weight,
            row.DistanceKm,
            row.Candidates,
            row.Propensity,
            row.Arm == "" ? null : row.Arm,
            row.Status,
            row.MeaningfulAction,
            row.VisitDate ?? row.Date,
            row.Status != NotificationStatus.Cancelled ? null
                : row.CancelReason == Storage.Records.CancelReason.Recipient ? "recipient"
                : "donor",
            row.AppealId,
            modelId
                ?? (
                    row.AppealId == null
                        ? MatchingDb.ModelOf(row.RunId, row.Arm)
                        : db.AppealRounds.Where(round => round.Id == row.RunId).Select(round => round.ModelId).First()
                )
        )
        {
            ChosenGroup = row.BloodType,
            ChosenAttributes = row.DonorAttributes,
        });

    /// <summary>A choice that is only previewed, and so has no id.</summary>
    public static NotificationView Of(RegionDay day, Pick pick) =>
        new(
            null,
            day.Date,
            day.Region.Id,
            pick.DonorId,
            day.Recipients[pick.Numbers.Recipient].Id,
            pick.Numbers.Weight,
            pick.Numbers.DistanceKm,
            pick.Numbers.Candidates,
            pick.Numbers.Propensity,
            day.Experiment?.Arms[pick.Numbers.Arm].Name,
            NotificationStatus.Chosen,
            MeaningfulAction: false,
            pick.Numbers.VisitDate,
            CancelReason: null,
            AppealId: null,
            day.ArmModels.IdOf(pick.Numbers.Arm)
        );
}
