using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Engine.Delivery;

namespace MatchingService.Api.Features.Feedback;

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
