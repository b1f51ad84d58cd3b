using MatchingService.Api.Http;
using MatchingService.Engine.Appeals;
using MatchingService.Storage.Records;
using Microsoft.Net.Http.Headers;

namespace MatchingService.Api.Features.Appeals;

/// <summary>The appeal is no longer what its caller saw and agreed to, so nothing was stored.</summary>
internal sealed record AppealVeto(ProblemHttpResult Problem) : AppealOutcome
{
    /// <summary>It covers only what can change, so no ack and no action changes it.</summary>
    public static EntityTagHeaderValue TagOf(Appeal appeal) =>
        ExpectedVersion.TagOf(
            new
            {
                appeal.Actions,
                appeal.RadiusKm,
                appeal.MaxNotifications,
                appeal.ClosedAt,
            }
        );

    /// <returns>Null where the PUT may go ahead.</returns>
    public static AppealVeto? Of(ExpectedVersion expected, Appeal? stored, int? confirmed, int added)
    {
        if (expected.Refuse("appeal", stored is null ? null : TagOf(stored)) is { } refusal)
        {
            return new(refusal);
        }

        var cause = $"The appeal now needs {added} donors, and {confirmed} were confirmed. Nobody was notified.";
        return added > confirmed
            ? new(TypedResults.Problem(Problems.Conflict(cause, ProblemCode.MoreThanConfirmed, "confirmed").Value!))
            : null;
    }
}
