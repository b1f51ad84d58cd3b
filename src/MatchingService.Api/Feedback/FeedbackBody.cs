using System.Text.Json;
using System.Text.Json.Serialization;

namespace MatchingService.Api.Feedback;

/// <summary>An action that a donor took after a notification.</summary>
/// <example>{"notificationId": "000b4a17-a94e-8ce8-9730-e0d700000001", "action": "appointment"}</example>
internal sealed record FeedbackBody
{
    public required Guid NotificationId { get; init; }

    public required FeedbackAction Action { get; init; }

    /// <summary>Now unless given. With no offset it is read in the region's zone.</summary>
    public WrittenInstant? OccurredAt { get; init; }
}

/// <summary>One action, or an array of them.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record FeedbackBatch(FeedbackBody[] Items)
{
    private sealed class Converter : JsonConverter<FeedbackBatch>
    {
        public override FeedbackBatch Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var value = JsonElement.ParseValue(ref reader);
            try
            {
                return new(
                    value.ValueKind == JsonValueKind.Array
                        ? value.Deserialize<FeedbackBody[]>(options)!
                        : [value.Deserialize<FeedbackBody>(options)!]
                );
            }
            catch (JsonException inner)
            {
                throw new JsonException(inner.Message, inner);
            }
        }

        public override void Write(Utf8JsonWriter writer, FeedbackBatch value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.Items, options);
    }
}

/// <summary>What a batch of feedback did.</summary>
/// <param name="Duplicates">Actions that were already known.</param>
/// <param name="Erased">Actions on notifications that erasure or retention has removed.</param>
internal sealed record FeedbackResult(int Recorded, int Duplicates, int Erased);

/// <summary>A stored action.</summary>
internal sealed record FeedbackView(
    Guid NotificationId,
    string DonorId,
    string RecipientId,
    string Region,
    FeedbackAction Action,
    DateTimeOffset OccurredAt,
    DateTimeOffset ReceivedAt
);
