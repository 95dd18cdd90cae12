using System.Text.Json.Nodes;

namespace NeuroML.Studio.Tests;

public sealed class NoSignalTests(Served served) : Scratch
{
    [Theory]
    [InlineData("flat")]
    [InlineData("one signal")]
    [InlineData("white noise")]
    public async Task An_upload_without_eeg_gets_no_answer_and_the_reason(string kind)
    {
        Recording sound = StrokeSimulator.Simulate(1, new() { Seconds = 10 }).Recording;
        float[] samples = Breakage.Apply(kind, sound.Samples.ToArray(), sound.Channels.Count, sound.SampleRate, seed: 1);
        EdfWriter.Write(PathOf("broken.edf"), new Recording(samples, sound.SampleRate, sound.Channels));

        using ByteArrayContent body = new(File.ReadAllBytes(PathOf("broken.edf")));
        using HttpResponseMessage reply = await served.Client.PostAsync("api/predict?model=side/model.zip&name=a.edf", body, Cancellation);
        JsonNode answer = JsonNode.Parse(await reply.Content.ReadAsStringAsync(Cancellation))![0]!;

        Assert.Null(answer["label"]);
        Assert.Contains(Breakage.Ruinous[kind], (string)answer["warnings"]![0]!);
    }
}
