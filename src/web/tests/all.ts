import "./conformance";
import "./replies";
import "./work";
