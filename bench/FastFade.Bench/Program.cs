return FastFade.Bench.Tool.Run(args, Console.Out, Console.Error);
