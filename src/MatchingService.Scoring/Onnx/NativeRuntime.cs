using System.Runtime.InteropServices;
using System.Text;
using Microsoft.ML.OnnxRuntime;

namespace MatchingService.Scoring.Onnx;

/// <summary>Loads ONNX Runtime's native library once, with its telemetry off.</summary>
internal static class NativeRuntime
{
    private static readonly Lazy<Exception?> LoadFault = new(Load);

    /// <exception cref="PlatformNotSupportedException">The library is missing, or does not load here.</exception>
    public static void Require()
    {
        if (LoadFault.Value is { } fault)
        {
            throw new PlatformNotSupportedException(
                $"ONNX Runtime's native library does not load here ({RuntimeInformation.RuntimeIdentifier}), "
                    + "so no model can be scored. "
                    + "It is built for Linux with glibc, Windows, and macOS on Apple silicon.",
                fault
            );
        }
    }

    private static Exception? Load()
    {
        // The runtime reports usage over the network unless this is set before it loads. Native code sees only the C
        // library's environment.
        var (name, value) = (Encoding.ASCII.GetBytes("ORT_DISABLE_TELEMETRY\0"), Encoding.ASCII.GetBytes("1\0"));
        _ = OperatingSystem.IsWindows() ? SetOnWindows(name, value) : SetOnUnix(name, value, overwrite: 1);
        try
        {
            OrtEnv.Instance().DisableTelemetryEvents();
            return null;
        }
        catch (Exception exception)
            when (exception.GetBaseException()
                    is DllNotFoundException
                        or BadImageFormatException
                        or EntryPointNotFoundException
            )
        {
            return exception.GetBaseException();
        }
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetOnUnix(byte[] name, byte[] value, int overwrite);

    [DllImport("ucrtbase", EntryPoint = "_putenv_s", CallingConvention = CallingConvention.Cdecl)]
    private static extern int SetOnWindows(byte[] name, byte[] value);
}
