using System.Text.Json;
using MatchingService.Storage.Formats;

namespace MatchingService.Engine.Delivery;

/// <summary>A notification, with what its message needs to know of the donor.</summary>
internal sealed record ClaimedNotification : NotificationView
{
    public ClaimedNotification(NotificationView view, bool isShort)
        : base(view)
    {
        var attributes = JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(view.ChosenAttributes ?? "null");
        Categories = attributes.Categories() ?? new Dictionary<string, string>();
        IsShort = isShort;
    }

    /// <summary>The donor's, such as a language and a channel, as they were when it was chosen.</summary>
    public IReadOnlyDictionary<string, string> Categories { get; }

    /// <summary>Whether a fresh report has the stock of the donor's group under its target.</summary>
    public bool IsShort { get; }
}
