using System.Runtime.CompilerServices;

namespace MatchingService.Testing;

/// <summary>Keeps the testimony of every service that a test starts out of the user's own state folder.</summary>
internal static class TestWitnesses
{
    [ModuleInitializer]
    public static void UseTemporaryFolder()
    {
        var folder = Directory.CreateTempSubdirectory("matching-witness-");
        Environment.SetEnvironmentVariable("Matching__WitnessFolder", folder.FullName);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
    }
}
