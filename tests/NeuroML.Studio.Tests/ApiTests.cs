using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace NeuroML.Studio.Tests;

public sealed class ApiTests(Served served) : Scratch
{
    private const string File = $"file={Served.Stroke}";
    private const string Token = "a-token-of-enough-length";

    private byte[] Edf => System.IO.File.ReadAllBytes(Path.Combine(served.Root, Served.Stroke));

    [Fact]
    public async Task Sixteen_clients_get_the_answer_of_the_library_and_their_uploads_are_deleted()
    {
        EegPrediction expected = EegModel
            .Load(new(), Path.Combine(served.Root, "side/model.zip"))
            .Predict(Cohort.OfFiles([Path.Combine(served.Root, Served.Stroke)]), cancellation: Cancellation)[0];

        JsonNode[] answers = await Task.WhenAll(
            Enumerable
                .Range(0, 16)
                .Select(async i =>
                {
                    using HttpContent body =
                        i % 2 == 0
                            ? new ByteArrayContent(Edf)
                            : new MultipartFormDataContent { { new ByteArrayContent(Edf), "file", "../../posted.edf" } };
                    return await Json(served.Client.PostAsync("api/predict?model=side/model.zip&name=posted.edf", body, Cancellation));
                })
        );

        Assert.All(answers, answer => Assert.Equal(("posted.edf", "right"), ((string)answer[0]!["file"]!, (string)answer[0]!["label"]!)));
        Assert.All(answers, answer => Assert.Equal(expected.Score, answer[0]!["probabilities"]!.AsObject().Select(p => (float)p.Value!)));
        Assert.Empty(Served.Uploaded("posted.edf"));
    }

    [Theory]
    [InlineData("library?")]
    [InlineData($"recording?{File}")]
    [InlineData($"cleaning?{File}&ica=true&reject=true&find_bad=true&high_pass=1")]
    [InlineData($"traces?{File}&raw=true&points=20")]
    [InlineData($"topomap?{File}&band=delta&method=spherical")]
    [InlineData($"spectrum?{File}&channel=Cz")]
    [InlineData($"predict?{File}&model=label/model.zip&window=30")]
    public async Task An_answer_fits_the_OpenAPI_description(string request)
    {
        JsonNode description = await Get("openapi.json");
        JsonNode answer = await Get($"api/{request}");
        JsonNode operation = description["paths"]![$"/api/{request.Split('?')[0]}"]!["get"]!;
        JsonNode schema = operation["responses"]!["200"]!["content"]!["application/json"]!["schema"]!.DeepClone();
        schema["$defs"] = description["components"]!["schemas"]!.DeepClone();
        schema["$defs"]!
            .AsObject()
            .Where(own => own.Value!["properties"] is not null)
            .ToList()
            .ForEach(own => own.Value!["additionalProperties"] = false);

        Assert.True(
            JsonSchema
                .FromText(schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/"))
                .Evaluate(JsonSerializer.SerializeToElement(answer))
                .IsValid
        );
        Assert.Subset(
            operation["parameters"]?.AsArray().Select(parameter => (string)parameter!["name"]!).ToHashSet() ?? [],
            request.Split('?')[1].Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')[0]).ToHashSet()
        );
    }

    [Fact]
    public async Task Traces_are_the_files_samples_and_thinning_keeps_their_peaks()
    {
        float[] samples = RecordingFile.Open(Path.Combine(served.Root, Served.Stroke)).Read(12, 20).Channel(10).ToArray();
        double[] whole = (await Get($"api/traces?{File}&start=12&seconds=8"))["traces"]![10]!["values"].Numbers();
        double[] thin = (await Get($"api/traces?{File}&start=12&seconds=8&points=40"))["traces"]![10]!["values"].Numbers();

        Signals.AssertNear(whole, samples.Select(value => value - samples.Average()), 0.011);
        Assert.Equal(40, thin.Length);
        Assert.Equal(samples.Max() - samples.Min(), thin.Max() - thin.Min(), 0.02);
    }

    [Theory]
    [InlineData("Host", "attacker.example")]
    [InlineData("Host", "192.0.2.1")]
    [InlineData("Origin", "http://attacker.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task A_foreign_header_is_refused(string header, string value)
    {
        using HttpRequestMessage request = new(HttpMethod.Get, "api/library") { Headers = { { header, value } } };

        await Refused(served.Client.SendAsync(request, Cancellation), HttpStatusCode.Forbidden, "The studio");
    }

    [Fact]
    public async Task Nothing_outside_the_folder_is_listed_or_read()
    {
        string root = Directory.CreateDirectory(PathOf("root")).FullName;
        Write("root-too/secret.edf", Edf);
        Write("root-too/secret.eeg", new byte[8000]);
        Write("root-too/report.html", "secret");
        Write("root-too/model.zip", System.IO.File.ReadAllBytes(Path.Combine(served.Root, "side/model.zip")));
        Write("root/own.edf", Edf);
        Write(
            "root/own.vhdr",
            "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=own.eeg\nNumberOfChannels=1\n"
                + "SamplingInterval=4000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=Cz,,1\n"
        );
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege there.");
        Array.ForEach(
            [
                ("link.edf", "../root-too/secret.edf"),
                ("folder", "../root-too"),
                ("own.eeg", "folder/secret.eeg"),
                ("round.edf", "folder/../root-too/secret.edf"),
                ("loop.edf", "loop.edf"),
                ("inside.edf", "own.edf"),
            ],
            link => System.IO.File.CreateSymbolicLink(Path.Combine(root, link.Item1), link.Item2)
        );
        await using StudioServer server = await StudioServer.StartAsync(new(), root, cancellation: Cancellation);

        Assert.Equal(
            ["inside.edf", "own.edf", "own.vhdr"],
            (await Get($"{server.Address}api/library"))["recordings"]!.AsArray().Select(name => (string)name!)
        );
        foreach (
            string request in (string[])
                [
                    "traces?file=../root-too/secret.edf",
                    $"traces?file={Uri.EscapeDataString(PathOf("root-too/secret.edf"))}",
                    "traces?file=link.edf",
                    "traces?file=folder/secret.edf",
                    "traces?file=round.edf",
                    "traces?file=loop.edf",
                    "traces?file=own.edf%00",
                    "traces?file=upload:../../x",
                    "report?path=folder/report.html",
                    "report?path=own.vhdr",
                    "predict?file=own.edf&model=../root-too/model.zip",
                ]
        )
        {
            await Refused(served.Client.GetAsync($"{server.Address}api/{request}", Cancellation), HttpStatusCode.NotFound, "");
        }

        await Refused(
            served.Client.GetAsync($"{server.Address}api/traces?file=own.vhdr", Cancellation),
            HttpStatusCode.UnprocessableContent,
            "outside the folder"
        );
    }

    [Fact]
    public async Task Any_other_address_needs_a_token_and_a_token_is_always_asked_for()
    {
        Assert.Contains(
            "needs a token",
            (
                await Assert.ThrowsAsync<InvalidInputException>(() =>
                    StudioServer.StartAsync(new(), Folder, new() { Address = IPAddress.Any }, Cancellation)
                )
            ).Message
        );
        Assert.Contains(
            "Choose another",
            (
                await Assert.ThrowsAsync<InvalidInputException>(() =>
                    StudioServer.StartAsync(new(), Folder, new() { Port = served.Server.Address.Port }, Cancellation)
                )
            ).Message
        );
        await using StudioServer server = await StudioServer.StartAsync(new(), Folder, new() { Token = Token }, Cancellation);
        using HttpClient browser = new() { BaseAddress = server.Address };
        using HttpClient program = new() { BaseAddress = server.Address, DefaultRequestHeaders = { Authorization = new("Bearer", Token) } };

        await Refused(browser.GetAsync($"/?token={Token}x", Cancellation), HttpStatusCode.Unauthorized, "needs its token");
        await Refused(browser.GetAsync("api/library", Cancellation), HttpStatusCode.Unauthorized, "needs its token");
        Assert.Contains("<title>NeuroML studio", await browser.GetStringAsync($"/?token={Token}", Cancellation));
        Assert.All(
            [await Json(browser.GetAsync("api/library", Cancellation)), await Json(program.GetAsync("api/library", Cancellation))],
            library => Assert.True((bool)library["complete"]!)
        );
    }

    [Theory]
    [InlineData("recording?file=broken.edf", 422, "broken.edf: ")]
    [InlineData($"traces?{File}&seconds=NaN", 422, "from 0.1 to 300")]
    [InlineData($"traces?{File}&seconds=ten", 400, "ten")]
    [InlineData($"traces?{File}&high_pass=50&low_pass=2", 422, "must be below")]
    [InlineData($"traces?{File}&bad=Q9", 422, "`repair-channels`: there is no channel")]
    [InlineData($"topomap?{File}&start=500", 422, "Nothing was recorded")]
    [InlineData($"topomap?{File}&band=mu", 422, "delta, theta")]
    [InlineData($"predict?{File}", 422, "Name the `model`")]
    [InlineData($"predict?{File}&model=broken.edf", 422, "is not a model")]
    [InlineData($"predict?{File}&model=side/model.zip&meta=age=3", 422, "no model reads")]
    [InlineData("nothing", 404, "no such route")]
    public async Task A_bad_request_gets_its_cause_and_the_server_carries_on(string request, int status, string message)
    {
        Assert.DoesNotContain(
            served.Root,
            await Refused(served.Client.GetAsync($"api/{request}", Cancellation), (HttpStatusCode)status, message)
        );
        Assert.Equal(3, (await Get("api/library"))["models"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_large_or_damaged_upload_is_refused_and_deleted()
    {
        using HttpRequestMessage large = new(HttpMethod.Post, "api/uploads?name=refused.edf")
        {
            Content = new ByteArrayContent(new byte[2_000_001]),
            Headers = { ExpectContinue = true },
        };
        using ByteArrayContent damaged = new(Edf[..300]);

        await Refused(served.Client.SendAsync(large, Cancellation), HttpStatusCode.RequestEntityTooLarge, "limit of 2 MB");
        Assert.StartsWith(
            "refused.edf: ",
            await Refused(
                served.Client.PostAsync("api/predict?model=side/model.zip&name=refused.edf", damaged, Cancellation),
                HttpStatusCode.UnprocessableContent,
                ""
            )
        );
        Assert.Empty(Served.Uploaded("refused.edf"));
    }

    private static async Task<JsonNode> Json(Task<HttpResponseMessage> request)
    {
        using HttpResponseMessage response = await request;
        string text = await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    private static async Task<string> Refused(Task<HttpResponseMessage> request, HttpStatusCode status, string words)
    {
        using HttpResponseMessage response = await request;
        string text = await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True(status == response.StatusCode, $"{response.RequestMessage?.RequestUri}: {response.StatusCode} {text}");
        string message = (string)JsonNode.Parse(text)!["error"]!;
        Assert.Contains(words, message);
        return message;
    }

    private Task<JsonNode> Get(string address) => Json(served.Client.GetAsync(address, Cancellation));
}
