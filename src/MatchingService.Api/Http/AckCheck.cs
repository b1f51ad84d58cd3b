using MatchingService.Engine.Delivery;

namespace MatchingService.Api.Http;

internal static class AckCheck
{
    public static FieldErrors Validate(Ack[] body)
    {
        var errors = new FieldErrors().Batch(body);
        foreach (var (index, ack) in errors.Any ? [] : body.Index())
        {
            errors.Require(
                ack.Reason is null || ack.Status == AckStatus.Failed,
                $"[{index}].reason",
                "belongs to failed alone"
            );
        }

        return errors;
    }
}
