namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>A folder outside the checkout, removed on disposal.</summary>
internal sealed class Scratch : IDisposable
{
    // Not CreateTempSubdirectory, whose folders PostgreSQL's own user could not enter.
    public string Folder { get; } =
        Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), $"matching-scratch-{Guid.NewGuid():N}")).FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
