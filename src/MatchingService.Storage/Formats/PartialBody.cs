using System.Runtime.CompilerServices;

namespace MatchingService.Storage.Formats;

/// <summary>
/// A body with fields that keep their stored value when left out, since an older program cannot know of them. An
/// explicit null clears such a field, so its setter notes that it was given.
/// </summary>
internal abstract record PartialBody
{
    private readonly HashSet<string> given = [];

    public bool Gives(string field) => given.Contains(field);

    protected T Given<T>(T value, [CallerMemberName] string field = "")
    {
        given.Add(field);
        return value;
    }
}
