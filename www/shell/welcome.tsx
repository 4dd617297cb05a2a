import type { JSX } from "preact";
import { HelpLink } from "../help/link";
import { LessonList } from "../lessons/list";
import { ExampleList } from "../opening/example-list";
import { FILE_INPUT_ID } from "../opening/file-input";
import { RecentList } from "../opening/recent-list";
import { recentWorks } from "../opening/stored-work";
import { About } from "./about";

export function Welcome(): JSX.Element {
  return (
    <div class="welcome">
      <h2>See the communities in a network, and what their members have in common.</h2>
      <p>
        New here? <HelpLink topic="tutorial">Follow the tutorial</HelpLink>, from a spreadsheet to a
        figure for your report.
      </p>
      <label class="drop-target" for={FILE_INPUT_ID}>
        <strong>Drop your files here, or click to choose them</strong>
        <span class="samples">
          <span>
            A table of links
            <code>{"source,target\nAda,Ben\nBen,Cleo"}</code>
          </span>
          <span>
            and, if you have one, of nodes
            <code>{"id,office,age\nAda,Oslo,34\nBen,Lima,51"}</code>
          </span>
        </span>
        <span class="hint">
          CSV, Excel, GraphML, GEXF, GML, Pajek, UCINET, DOT, JSON, SNAP, archives and folders, or
          cells pasted from a spreadsheet. They never leave your browser.
        </span>
      </label>
      {recentWorks.value.length > 0 && (
        <>
          <h3>Or go on with recent work</h3>
          <RecentList works={recentWorks.value} />
        </>
      )}
      <h3>Or try an example</h3>
      <ExampleList />
      <h3>Or take a lesson</h3>
      <LessonList />
      <About />
    </div>
  );
}
