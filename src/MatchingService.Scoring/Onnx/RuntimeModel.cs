using MatchingService.Core;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace MatchingService.Scoring.Onnx;

/// <summary>
/// A model in ONNX Runtime: rows of features in, one number a row out. Thread-safe, and works on the calling thread.
/// </summary>
internal sealed class RuntimeModel : IDisposable
{
    private const int UsualBatch = 1024,
        LargestBatch = 1 << 20;

    private readonly InferenceSession session;
    private readonly string[] inputNames;
    private readonly int? fixedBatch;
    private readonly int width;

    public RuntimeModel(OnnxFile file, IReadOnlyList<string> features)
    {
        NativeRuntime.Require();
        width = features.Count;
        ActionColumn = ProbabilityOutput.ActionColumn(file);

        var zipped = ProbabilityOutput.BehindZipMap(file);
        session = Open(zipped is null ? file.Bytes : file.Exposing(zipped));
        try
        {
            Output = zipped ?? ProbabilityOutput.Choose(session.OutputMetadata);
            Inputs = ModelInput.Bind(session.InputMetadata, file.InputsBehind(Output), features);
            inputNames = [.. Inputs.Select(input => input.Name)];
            fixedBatch = Inputs.Max(input => input.FixedBatch);
            if (fixedBatch > LargestBatch)
            {
                throw new BadInputException(
                    $"The model takes {fixedBatch} rows at a time. Export it with an open batch size."
                );
            }
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public IReadOnlyList<ModelInput> Inputs { get; }

    /// <summary>The name of the value that holds the probability.</summary>
    public string Output { get; }

    /// <summary>Where the output has two columns, the one that means action.</summary>
    public int ActionColumn { get; }

    /// <summary>The model's outputs as they are: nothing here checks their range.</summary>
    public void Predict(ReadOnlySpan<float> rows, Span<double> predictions)
    {
        var batch = fixedBatch ?? UsualBatch;
        for (var first = 0; first < predictions.Length; first += batch)
        {
            var count = Math.Min(batch, predictions.Length - first);
            Run(rows.Slice(first * width, count * width), fixedBatch ?? count, predictions.Slice(first, count));
        }
    }

    /// <summary>
    /// Like <see cref="Predict"/>, but a row on which an operator fails gets NaN, and the others are scored.
    /// </summary>
    public void PredictEach(ReadOnlySpan<float> rows, Span<double> predictions)
    {
        try
        {
            Predict(rows, predictions);
        }
        catch (BadInputException exception) when (exception.InnerException is OnnxRuntimeException)
        {
            if (predictions.Length == 1)
            {
                predictions[0] = double.NaN;
                return;
            }

            var half = predictions.Length / 2;
            PredictEach(rows[..(half * width)], predictions[..half]);
            PredictEach(rows[(half * width)..], predictions[half..]);
        }
    }

    public void Dispose() => session.Dispose();

    private static InferenceSession Open(byte[] bytes)
    {
        // The runtime's own threads slow down badly on a busy machine, so callers run batches side by side instead.
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        try
        {
            return new InferenceSession(bytes, options);
        }
        catch (OnnxRuntimeException exception)
        {
            throw new BadInputException($"ONNX Runtime cannot load the model: {exception.Message}", exception);
        }
    }

    private void Run(ReadOnlySpan<float> rows, int batch, Span<double> predictions)
    {
        var tensors = new OrtValue[Inputs.Count];
        try
        {
            for (var input = 0; input < tensors.Length; input++)
            {
                tensors[input] = Inputs[input].ToTensor(rows, width, batch);
            }

            using var options = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
            using var outputs = session.Run(options, inputNames, tensors, [Output]);
            Read(outputs[0], batch, predictions);
        }
        catch (OnnxRuntimeException exception)
        {
            throw new BadInputException($"ONNX Runtime cannot run the model: {exception.Message}", exception);
        }
        finally
        {
            Array.ForEach(tensors, tensor => tensor?.Dispose());
        }
    }

    private void Read(OrtValue output, int batch, Span<double> predictions)
    {
        var shape = output.GetTensorTypeAndShape();
        var columns = (int)(shape.ElementCount / batch);
        if (columns == 0 || shape.ElementCount % batch != 0)
        {
            throw new BadInputException(
                $"The model gives {shape.ElementCount} values for {batch} rows. It must give one probability a row."
            );
        }

        if (columns > 2)
        {
            throw ProbabilityOutput.TooManyClasses(columns);
        }

        var floats = shape.ElementDataType == TensorElementType.Float ? output.GetTensorDataAsSpan<float>() : [];
        var doubles = floats.IsEmpty ? output.GetTensorDataAsSpan<double>() : [];
        for (int row = 0, cell = columns == 2 ? ActionColumn : 0; row < predictions.Length; row++, cell += columns)
        {
            predictions[row] = floats.IsEmpty ? doubles[cell] : floats[cell];
        }
    }
}
